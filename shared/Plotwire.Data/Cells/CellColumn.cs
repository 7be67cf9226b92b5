using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>One column of nine-byte cells, stored in chunks so that growing copies little.</summary>
internal sealed class CellColumn
{
    private const int ChunkBits = 14;
    private const int ChunkSize = 1 << ChunkBits;
    private const int RowMask = ChunkSize - 1;
    private const int FirstChunkSize = 256;

    private static readonly Cell[] NoCells = [default];

    private readonly char[] textBuffer = new char[ValueText.MaxLength];
    private Cell[]?[] chunks = [];
    private Cell[] last = [];
    private int lastStart;
    private TextArena texts = new();

    /// <summary>The units from a workbook's number formats. Null means a plain number.</summary>
    public HashSet<ColumnUnit?> FormatUnits => field ??= [];

    /// <summary>The cell at a row. A cell that was never set is empty.</summary>
    public Cell this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)(row >> ChunkBits) < (uint)chunks.Length && chunks[row >> ChunkBits] is { } chunk
            && (uint)(row & RowMask) < (uint)chunk.Length
                ? chunk[row & RowMask]
                : default;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            // Rows usually arrive in order, so the row is usually in the chunk that was written last.
            if ((uint)(row - lastStart) >= (uint)last.Length)
            {
                OpenChunk(row);
            }

            last[row - lastStart] = value;
        }
    }

    /// <summary>Trims white space, and the invisible characters left by editors and joined files.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text is [> ' ' and <= '~', .., > ' ' and <= '~']
            ? text
            : text.Trim().Trim("\uFEFF\u200B\u200E\u200F\0\u001A").Trim();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int row, ReadOnlySpan<char> text)
    {
        if (PlainDecimal.Pack(text) is { IsEmpty: false } number)
        {
            this[row] = number;
        }
        else
        {
            SetOther(row, text);
        }
    }

    /// <summary>One or more cells that are contiguous in memory, starting at a row.</summary>
    public ReadOnlySpan<Cell> From(int row) =>
        row >> ChunkBits < chunks.Length && chunks[row >> ChunkBits] is { } chunk && (row & RowMask) < chunk.Length
            ? chunk.AsSpan(row & RowMask)
            : NoCells;

    /// <summary>The cell's original text. The span is valid until the next call.</summary>
    public ReadOnlySpan<char> TextOf(Cell cell) => cell.Form switch
    {
        CellForm.Empty => [],
        CellForm.Text => texts.Get(cell.Bits),
        CellForm.Double => ValueText.Number(cell.Number, textBuffer),
        CellForm.Time => IsoTime.Format(cell, textBuffer),
        _ => PlainDecimal.Format(cell, textBuffer),
    };

    /// <summary>Frees the cells, so that the next column's values can reuse the memory.</summary>
    public void Release() => (chunks, last, texts) = ([], [], new TextArena());

    [MethodImpl(HotPath.Loop)]
    private void SetOther(int row, ReadOnlySpan<char> text)
    {
        if (IsoTime.TryPack(text, out var time))
        {
            this[row] = time;
        }
        else if (Trim(text) is var trimmed && trimmed.Length < text.Length)
        {
            Set(row, trimmed);
        }
        else if (!text.IsEmpty)
        {
            this[row] = new Cell(CellForm.Text, texts.Add(text));
        }
    }

    private void OpenChunk(int row)
    {
        var index = row >> ChunkBits;
        if (index >= chunks.Length)
        {
            Array.Resize(ref chunks, Math.Max(index + 1, chunks.Length * 2));
        }

        if ((row & RowMask) >= (chunks[index]?.Length ?? 0))
        {
            // Most tables are small, so the first chunk starts small too.
            Array.Resize(ref chunks[index], index > 0 ? ChunkSize : Math.Clamp(row * 4, FirstChunkSize, ChunkSize));
        }

        (last, lastStart) = (chunks[index]!, index << ChunkBits);
    }
}
