namespace Plotwire.Data;

/// <summary>Cells that are merged down over several rows, whose label or date holds for each of those rows.</summary>
internal sealed class MergedCells
{
    private readonly Dictionary<int, (int LastLine, Cell Cell)> byColumn = [];

    /// <summary>Notes a cell of the grid's current row that reaches down to a line.</summary>
    public void Add(CellGrid grid, int column, int lastLine) =>
        byColumn[column] = (lastLine, grid.Column(column)[grid.RowCount]);

    public bool Covers(int column, int line) => byColumn.TryGetValue(column, out var tall) && line <= tall.LastLine;

    /// <summary>Repeats them in the current row if it has a number, which the rows of a header have not.</summary>
    public void Fill(CellGrid grid, int line)
    {
        if (byColumn.Count == 0 || !grid.Columns.Any(column => IsNumber(column, column[grid.RowCount])))
        {
            return;
        }

        // A repeated amount would be counted twice.
        foreach (var (index, (lastLine, cell)) in byColumn)
        {
            var column = grid.Column(index);
            if (line <= lastLine && column[grid.RowCount].IsEmpty && (index == 0 || !IsNumber(column, cell)))
            {
                column[grid.RowCount] = cell;
            }
        }
    }

    private static bool IsNumber(CellColumn column, Cell cell) =>
        cell.IsNumber || (cell.Form == CellForm.Text && NumberText.TryParse(column.TextOf(cell), out _));
}
