using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>The cells of a file in any format, including titles, headers and footers.</summary>
internal sealed class CellGrid(ReadOptions limits)
{
    /// <summary>Rows allowed above the row limit, because titles and footers are not data.</summary>
    private const int ExtraRowsAllowed = 256;

    private readonly List<CellColumn> columns = [];
    private readonly List<RowRun> runs = [];
    private RowRun lastRun;
    private bool isAfterBlank = true;

    /// <summary>The number of columns that may have a cell in the current row.</summary>
    private int usedColumns;

    public IReadOnlyList<CellColumn> Columns => columns;

    public int RowCount { get; private set; }

    /// <summary>The column names, if the format stores them separately from the rows.</summary>
    public IReadOnlyList<string>? Names { get; set; }

    /// <summary>The field separator. Set only for delimited text, where rows can differ in width.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether the format has a real null, so that <c>N/A</c> in a text column stays text.</summary>
    public bool HasNulls { get; init; }

    /// <summary>Returns the column at an index, adding it if needed.</summary>
    public CellColumn Column(int index)
    {
        usedColumns = Math.Max(usedColumns, index + 1);
        return index < columns.Count ? columns[index] : AddColumnsUpTo(index);
    }

    public void Add(CellColumn column) => columns.Add(column);

    public CellColumn InsertFirstColumn()
    {
        columns.Insert(0, new CellColumn());
        return columns[0];
    }

    /// <summary>Finishes the row at <see cref="RowCount"/>, unless all its cells are empty.</summary>
    [MethodImpl(HotPath.Loop)]
    public void EndRowUnlessEmpty(int line, int fields = 0)
    {
        // Checking every column would be slow for a file with a wide header and millions of blank lines.
        for (; usedColumns > 0; usedColumns--)
        {
            if (!columns[usedColumns - 1][RowCount].IsEmpty)
            {
                EndRow(line, fields);
                return;
            }
        }

        isAfterBlank = true;
    }

    [MethodImpl(HotPath.Loop)]
    public void EndRow(int line, int fields = 0)
    {
        if (isAfterBlank || line - lastRun.Line != RowCount - lastRun.Row || fields != lastRun.Fields)
        {
            lastRun = new RowRun(RowCount, line, fields, isAfterBlank);
            runs.Add(lastRun);
            isAfterBlank = false;
        }

        RowCount++;
        usedColumns = 0;
        limits.CheckShape(RowCount - ExtraRowsAllowed, columns.Count);
    }

    public int LineOf(int row)
    {
        var run = RunOf(row);
        return run.Line + (row - run.Row);
    }

    public int FieldsOf(int row) => RunOf(row).Fields;

    /// <summary>Whether a blank line, or the start of the file, is right above the row.</summary>
    public bool StartsBlock(int row) => RunOf(row) is { IsAfterBlank: true } run && run.Row == row;

    /// <summary>The rows that have a blank line, or the start of the file, right above them.</summary>
    public IEnumerable<int> BlockStarts() => runs.Where(run => run.IsAfterBlank).Select(run => run.Row);

    /// <summary>The rows in a range whose number of fields is not <paramref name="fields"/>.</summary>
    public IEnumerable<int> RowsWithOtherFieldCount(int fields, int start, int end) => Enumerable.Range(0, runs.Count)
        .Where(index => runs[index].Fields != fields)
        .SelectMany(index =>
        {
            var first = Math.Max(start, runs[index].Row);
            var last = Math.Min(end, index + 1 < runs.Count ? runs[index + 1].Row : RowCount);
            return Enumerable.Range(first, Math.Max(0, last - first));
        });

    public string[] TextsOf(int row) => [.. columns.Select(column => column.TextOf(column[row]).ToString())];

    /// <summary>A row as one text, for messages.</summary>
    public string RowText(int row) => string.Join(Separator ?? ',', TextsOf(row)).TrimEnd(Separator ?? ',');

    private CellColumn AddColumnsUpTo(int index)
    {
        limits.CheckShape(RowCount - ExtraRowsAllowed, index + 1);
        while (columns.Count <= index)
        {
            columns.Add(new CellColumn());
        }

        return columns[index];
    }

    private RowRun RunOf(int row)
    {
        var index = runs.BinarySearch(new RowRun { Row = row }, RowRun.ByRow);
        return runs[index >= 0 ? index : ~index - 1];
    }

    /// <summary>Consecutive lines with the same number of fields. A regular file has one run.</summary>
    private readonly record struct RowRun(int Row, int Line, int Fields, bool IsAfterBlank)
    {
        public static Comparer<RowRun> ByRow { get; } = Comparer<RowRun>.Create((a, b) => a.Row.CompareTo(b.Row));
    }
}
