namespace Plotwire.Data;

/// <summary>Tracks cells that are merged over several rows, whose label or date applies to each row.</summary>
internal sealed class MergedCells
{
    private readonly Dictionary<int, (int LastLine, Cell Cell)> byColumn = [];

    /// <summary>Records a cell of the grid's current row that is merged down to a line.</summary>
    public void Add(CellGrid grid, int column, int lastLine) =>
        byColumn[column] = (lastLine, grid.Column(column)[grid.RowCount]);

    public bool Covers(int column, int line) => byColumn.TryGetValue(column, out var merged) && line <= merged.LastLine;

    /// <summary>Copies merged cells into the current row if it has a number, so not into header rows.</summary>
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
        cell.IsNumber || (cell.Form == CellForm.Text && ParsedNumberText.TryParse(column.TextOf(cell), out _));
}
