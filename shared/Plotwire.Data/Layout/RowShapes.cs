using System.Buffers;

namespace Plotwire.Data;

/// <summary>How one row compares with the body of its table.</summary>
/// <param name="Filled">The number of non-empty cells.</param>
/// <param name="Fits">The number of cells that match the type of their number or time column.</param>
/// <param name="Misfits">The number of cells in those columns that do not match.</param>
/// <param name="Labels">The number of cells in the other columns.</param>
/// <param name="HasTime">Whether the row has a time in a time column.</param>
internal readonly record struct RowShape(int Filled, int Fits, int Misfits, int Labels, bool HasTime)
{
    public bool IsData => Fits > Misfits || HasTime;
}

/// <summary>Samples a grid's first rows to tell data rows from titles, headers and footers.</summary>
internal sealed class RowShapes
{
    private const int RowsToLearn = 400;
    private const int CellsToLearn = 40_000;

    private static readonly SearchValues<char> RuleMarks = SearchValues.Create("-=+:|_ ");

    private readonly CellGrid grid;
    private readonly CellContent[] usual;

    public RowShapes(CellGrid grid)
    {
        this.grid = grid;
        var learned =
            Math.Min(grid.RowCount, Math.Clamp(CellsToLearn / Math.Max(1, grid.Columns.Count), 40, RowsToLearn));
        var contents = Enumerable.Range(0, learned).Select(ContentsOf).ToList();

        // The body has the most common field count, with fuller rows weighted more. Its first rows may be headers.
        Fields = Enumerable.Range(0, learned).Reverse()
            .GroupBy(grid.FieldsOf)
            .MaxBy(rows => rows.Sum(row => Math.Log(Filled(row) + 0.1)))?.Key ?? 0;
        var rows = Enumerable.Range(0, learned).Where(row => grid.FieldsOf(row) == Fields).ToList();
        var typical = rows.Select(Filled).Order().ElementAtOrDefault(rows.Count * 3 / 4);
        rows.RemoveAll(row => Filled(row) * 2 < typical);
        var body = rows.Skip(Math.Max(rows.Count / 3, rows.Count > 1 ? 1 : 0)).Select(row => contents[row]).ToList();

        usual =
            [.. Enumerable.Range(0, grid.Columns.Count).Select(index => Usual(body.Select(row => row[index])))];
        Width = usual.Count(content => content != CellContent.Empty);
        KeyColumn = Array.FindIndex(usual, IsValue);

        int Filled(int row) => contents[row].Count(content => content != CellContent.Empty);
    }

    private enum CellContent
    {
        Empty,
        Marker,
        Word,
        Number,
        Time,
        Clock,
    }

    /// <summary>The number of fields in most rows of delimited text.</summary>
    public int Fields { get; }

    /// <summary>The number of columns that the body uses.</summary>
    public int Width { get; }

    /// <summary>The first column of numbers or times, or -1 in a table of text.</summary>
    public int KeyColumn { get; }

    public bool IsUsed(int column) => usual.ElementAtOrDefault(column) != CellContent.Empty;

    public bool HoldsValues(int column) => IsValue(usual[column]);

    public bool HoldsTimes(int column) => usual[column] == CellContent.Time;

    public bool HoldsClocks(int column) => usual.ElementAtOrDefault(column) == CellContent.Clock;

    public bool IsSparse(RowShape row) => row.Filled * 2 <= Width;

    public RowShape Of(int row)
    {
        var cells = ContentsOf(row).Zip(usual).Where(cell => cell.First != CellContent.Empty).ToList();
        var values = cells.FindAll(cell => IsValue(cell.Second) && cell.First != CellContent.Marker);
        var fits = values.Count(cell => cell.First == cell.Second);
        return new RowShape(
            cells.Count,
            fits,
            values.Count - fits,
            cells.Count(cell => !IsValue(cell.Second)),
            values.Contains((CellContent.Time, CellContent.Time)));
    }

    /// <summary>Whether a row is a line drawn with dashes, as databases and Markdown put under a header.</summary>
    public bool IsRule(int row) =>
        grid.TextsOf(row) is var texts && texts.Any(text => text.Length > 2) && IsRule(string.Concat(texts));

    public static bool IsRule(string line) =>
        line.Length > 2 && !line.AsSpan().ContainsAnyExcept(RuleMarks);

    private static bool IsValue(CellContent content) => content >= CellContent.Number;

    private static CellContent Usual(IEnumerable<CellContent> cells)
    {
        var counts = cells.Where(content => content != CellContent.Empty).CountBy(content => content).ToList();
        return counts.OrderBy(count => count.Key == CellContent.Marker)
            .ThenByDescending(count => count.Value)
            .ThenByDescending(count => count.Key)
            .FirstOrDefault().Key;
    }

    private CellContent[] ContentsOf(int row) => [.. grid.Columns.Select(column => ContentOf(column, column[row]))];

    private static CellContent ContentOf(CellColumn column, Cell cell)
    {
        if (cell.Form != CellForm.Text)
        {
            return cell.IsEmpty ? CellContent.Empty : cell.IsNumber ? CellContent.Number : CellContent.Time;
        }

        var text = column.TextOf(cell);
        return MissingMarkers.ReplacesValue(text) ? CellContent.Marker
            : NumberText.TryParse(text, out _) ? CellContent.Number
            : !TimeScanner.TryParse(text, out var time)
                ? (PeriodText.Parse(text.ToString()) is null ? CellContent.Word : CellContent.Time)
            : time.Shape == DateShape.None ? CellContent.Clock
            : CellContent.Time;
    }
}
