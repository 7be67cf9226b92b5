using System.Collections;
using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>A named column with no type yet: the data rows of one column of a <see cref="CellGrid"/>.</summary>
/// <param name="name">The name, or an empty string.</param>
/// <param name="cells">The grid's column.</param>
/// <param name="rows">The grid's rows that hold data.</param>
internal sealed class RawColumn(string name, CellColumn cells, int[] rows)
{
    private readonly List<(int Row, string Value, string Reason)> firstErrors = [];

    public string Name { get; private set; } = name;

    public ColumnNameWords Words { get; private set; } = ColumnNameWords.Of(name);

    public int Length => rows.Length;

    public CellStatistics Statistics => field ??= new CellStatistics(this);

    /// <summary>The unit that a workbook's number formats give every value.</summary>
    public ColumnUnit? FormatUnit => cells.FormatUnits.Count == 1 ? cells.FormatUnits.First() : null;

    /// <summary>The rows whose cell did not fit the column's type, or null if all did.</summary>
    public BitArray? InvalidRows { get; private set; }

    public IReadOnlyList<(int Row, string Value, string Reason)> FirstErrors => firstErrors;

    public Cell this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cells[rows[row]];
    }

    /// <summary>One or more consecutive cells, starting at a row. Faster than indexing each row.</summary>
    public ReadOnlySpan<Cell> From(int row)
    {
        var run = cells.From(rows[row]);
        var length = Math.Min(run.Length, rows.Length - row);
        while (rows[row + length - 1] != rows[row] + length - 1)
        {
            length /= 2;
        }

        return run[..length];
    }

    public void Rename(string newName) => (Name, Words) = (newName, ColumnNameWords.Of(newName));

    /// <summary>The cell's original text. The span is valid until the next call.</summary>
    public ReadOnlySpan<char> TextOf(Cell cell) => cells.TextOf(cell);

    /// <inheritdoc cref="TextOf"/>
    public ReadOnlySpan<char> TextAt(int row) => cells.TextOf(this[row]);

    /// <summary>A cell's approximate number, or NaN. Use it for inference only, not for conversion.</summary>
    public double RoughNumberAt(int row) =>
        this[row].IsNumber ? this[row].Number
        : !ParsedNumberText.TryParse(TextAt(row), out var number) ? double.NaN
        : number.With(Statistics.CommaVotes > Statistics.PointVotes ? DecimalMark.Comma : DecimalMark.Point);

    /// <summary>A cell's number with all of its digits: a double cannot hold an epoch in nanoseconds.</summary>
    public decimal? ExactNumberAt(int row) =>
        this[row] is { IsNumber: true, Form: not CellForm.Double } cell ? PlainDecimal.ToDecimal(cell)
        : RoughNumberAt(row) is > -1e20 and < 1e20 and var value ? (decimal)value
        : null;

    /// <summary>Records that a cell could not be read, unless it is a missing-value marker.</summary>
    public void Reject(int row, string reason)
    {
        var text = TextAt(row);
        if (text.IsEmpty || MissingMarkers.IsMissingValue(text))
        {
            return;
        }

        (InvalidRows ??= new BitArray(Length))[row] = true;
        if (firstErrors.Count < ReadLog.MaxEntries)
        {
            firstErrors.Add((row, ReadLog.Shorten(text), reason));
        }
    }

    public void Release() => cells.Release();
}
