using System.Runtime.InteropServices;

namespace Plotwire.Data;

/// <summary>What the bits of a <see cref="Cell"/> hold.</summary>
internal enum CellForm : byte
{
    Empty,

    /// <summary>A position in the column's <see cref="TextArena"/>.</summary>
    Text,

    /// <summary>A double from a file format that has typed values.</summary>
    Double,

    /// <summary>A whole number.</summary>
    Integer,

    /// <summary>The digits of <c>12.5</c>.</summary>
    PointDecimal,

    /// <summary>The digits of <c>12,5</c>.</summary>
    CommaDecimal,

    /// <summary>The ticks of an ISO date or time, whose <see cref="IsoLayout"/> is the cell's detail.</summary>
    Time,
}

/// <summary>
/// One value, before its column has a type. Plain numbers and ISO times are packed as they are read. Their original
/// text can be restored, so the column's type can be inferred without keeping the file.
/// </summary>
/// <param name="Bits">The value, as <see cref="Form"/> says.</param>
/// <param name="Tag">The form in the low three bits, and its detail above them.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Cell(long Bits, byte Tag)
{
    private const int FormBits = 3;

    public Cell(CellForm form, long bits, int detail = 0)
        : this(bits, (byte)((int)form | (detail << FormBits)))
    {
    }

    public CellForm Form => (CellForm)(Tag & ((1 << FormBits) - 1));

    /// <summary>The number of digits after a decimal mark.</summary>
    public int Scale => Tag >> FormBits;

    public IsoLayout Layout => (IsoLayout)(Tag >> FormBits);

    public bool IsEmpty => Tag == 0;

    public bool IsNumber => Form is >= CellForm.Double and <= CellForm.CommaDecimal;

    /// <summary>The numeric value, treating the point or comma as a decimal mark.</summary>
    public double Number =>
        Form == CellForm.Double ? BitConverter.Int64BitsToDouble(Bits) : PlainDecimal.ToDouble(Bits, Scale);

    /// <summary>Whether the mark could also be a thousands separator, as in <c>1.234</c>.</summary>
    public bool MayBeGrouped => Scale == 3 && Math.Abs(Bits) is >= 1_000 and < 1_000_000;

    public static Cell Of(long value) => new(CellForm.Integer, value);

    public static Cell Of(double value) =>
        !double.IsFinite(value) ? default
        : double.IsInteger(value) && Math.Abs(value) <= PlainDecimal.MaxExactInteger ? Of((long)value)
        : new(CellForm.Double, BitConverter.DoubleToInt64Bits(value));

    public static Cell Of(DateTime time, IsoLayout layout) => new(CellForm.Time, time.Ticks, (int)layout);
}
