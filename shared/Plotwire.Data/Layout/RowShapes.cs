using System.Buffers;

namespace Plotwire.Data;

/// <summary>How one row compares with the body of its table.</summary>
/// <param name="Filled">The number of non-empty cells.</param>
/// <param name="Matches">The number of cells that match the type of their number or time column.</param>
/// <param name="Mismatches">The number of cells in those columns that do not match.</param>
/// <param name="Labels">The number of cells in the other columns.</param>
/// <param name="HasTime">Whether the row has a time in a time column.</param>
internal readonly record struct RowShape(int Filled, int Matches, int Mismatches, int Labels, bool HasTime)
{
    public bool IsData => Matches > Mismatches || HasTime;
}

/// <summary>Samples a grid's first rows to tell data rows from titles, headers and footers.</summary>
internal sealed class RowShapes
{
    private const int RowsToSample = 400;
    private const int CellsToSample = 40_000;

    private static readonly SearchValues<char> DividerCharacters = SearchValues.Create("-=+:|_ ");

    private readonly CellGrid grid;
    private readonly CellContent[] columnContents;

    public RowShapes(CellGrid grid)
    {
        this.grid = grid;
        var learned =
            Math.Min(grid.RowCount, Math.Clamp(CellsToSample / Math.Max(1, grid.Columns.Count), 40, RowsToSample));
        var contents = Enumerable.Range(0, learned).Select(ContentsOf).ToList();

        // The body has the most common field count, with fuller rows weighted more. Its first rows may be headers.
        Fields = Enumerable.Range(0, learned).Reverse()
            .GroupBy(grid.FieldsOf)
            .MaxBy(rows => rows.Sum(row => Math.Log(Filled(row) + 0.1)))?.Key ?? 0;
        var rows = Enumerable.Range(0, learned).Where(row => grid.FieldsOf(row) == Fields).ToList();
        var typical = rows.Select(Filled).Order().ElementAtOrDefault(rows.Count * 3 / 4);
        rows.RemoveAll(row => Filled(row) * 2 < typical);
        var body = rows.Skip(Math.Max(rows.Count / 3, rows.Count > 1 ? 1 : 0)).Select(row => contents[row]).ToList();

        columnContents =
            [.. Enumerable.Range(0, grid.Columns.Count).Select(index => MostCommon(body.Select(row => row[index])))];
        Width = columnContents.Count(content => content != CellContent.Empty);
        KeyColumn = Array.FindIndex(columnContents, IsValue);

        int Filled(int row) => contents[row].Count(content => content != CellContent.Empty);
    }

    private enum CellContent
    {
        Empty,
        MissingMarker,
        Word,
        Number,
        Time,
        TimeOfDay,
    }

    /// <summary>The number of fields in most rows of delimited text.</summary>
    public int Fields { get; }

    /// <summary>The number of columns that the body uses.</summary>
    public int Width { get; }

    /// <summary>The first column of numbers or times, or -1 in a table of text.</summary>
    public int KeyColumn { get; }

    public bool IsUsed(int column) => columnContents.ElementAtOrDefault(column) != CellContent.Empty;

    public bool HoldsValues(int column) => IsValue(columnContents[column]);

    public bool HoldsTimes(int column) => columnContents[column] == CellContent.Time;

    public bool HoldsTimesOfDay(int column) => columnContents.ElementAtOrDefault(column) == CellContent.TimeOfDay;

    public bool IsSparse(RowShape row) => row.Filled * 2 <= Width;

    public RowShape Of(int row)
    {
        var cells = ContentsOf(row).Zip(columnContents).Where(cell => cell.First != CellContent.Empty).ToList();
        var values = cells.FindAll(cell => IsValue(cell.Second) && cell.First != CellContent.MissingMarker);
        var fits = values.Count(cell => cell.First == cell.Second);
        return new RowShape(
            cells.Count,
            fits,
            values.Count - fits,
            cells.Count(cell => !IsValue(cell.Second)),
            values.Contains((CellContent.Time, CellContent.Time)));
    }

    /// <summary>Whether a row is a line drawn with dashes, as databases and Markdown put under a header.</summary>
    public bool IsDividerLine(int row) =>
        grid.TextsOf(row) is var texts && texts.Any(text => text.Length > 2) && IsDividerLine(string.Concat(texts));

    public static bool IsDividerLine(string line) =>
        line.Length > 2 && !line.AsSpan().ContainsAnyExcept(DividerCharacters);

    private static bool IsValue(CellContent content) => content >= CellContent.Number;

    private static CellContent MostCommon(IEnumerable<CellContent> cells)
    {
        var counts = cells.Where(content => content != CellContent.Empty).CountBy(content => content).ToList();
        return counts.OrderBy(count => count.Key == CellContent.MissingMarker)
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
        return MissingMarkers.IsMissingValue(text) ? CellContent.MissingMarker
            : ParsedNumberText.TryParse(text, out _) ? CellContent.Number
            : !TimeScanner.TryParse(text, out var time)
                ? (PeriodText.Parse(text.ToString()) is null ? CellContent.Word : CellContent.Time)
            : time.Shape == DateShape.None ? CellContent.TimeOfDay
            : CellContent.Time;
    }
}
