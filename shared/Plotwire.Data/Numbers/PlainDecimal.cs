using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>The fast path for numbers: a minus, digits and at most one mark, kept as digits and a scale.</summary>
internal static class PlainDecimal
{
    /// <summary>A double represents every integer up to this value exactly.</summary>
    public const long MaxExactInteger = 1L << 53;

    private const int MaxDigits = 19;

    private static ReadOnlySpan<long> PowersOfTen =>
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
        100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
        10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000,
    ];

    /// <summary>
    /// Returns the number's cell, or an empty cell. Packs only text that <see cref="Format"/> can restore exactly, so
    /// not <c>007</c>, <c>.5</c> or <c>-0</c>.
    /// </summary>
    [MethodImpl(HotPath.Loop | MethodImplOptions.NoInlining)]
    public static Cell Pack(ReadOnlySpan<char> text)
    {
        var sign = text is ['-', ..] ? 1 : 0;
        ulong digits = 0;
        var mark = ReadDigits(text, sign, ref digits);
        var (form, whole, scale) = (CellForm.Integer, mark - sign, 0);
        if ((uint)mark < (uint)text.Length)
        {
            form = text[mark] == '.' ? CellForm.PointDecimal : CellForm.CommaDecimal;
            scale = text.Length - mark - 1;
            if (text[mark] is not ('.' or ',') || scale == 0 || ReadDigits(text, mark + 1, ref digits) < text.Length)
            {
                return default;
            }
        }

        var isPlain = whole > 0 && (text[sign] != '0' || whole == 1) && whole + scale <= MaxDigits
            && (long)digits >= sign;
        return isPlain ? new Cell(form, sign == 0 ? (long)digits : -(long)digits, scale) : default;
    }

    /// <summary>The nearest double to <paramref name="digits"/> over ten to the <paramref name="scale"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ToDouble(long digits, int scale) =>
        scale == 0 ? digits
        : digits is >= -MaxExactInteger and <= MaxExactInteger ? digits / (double)PowersOfTen[scale]
        : Math.Sign(digits) * DivideExactly((ulong)Int128.Abs(digits), (ulong)PowersOfTen[scale]);

    public static decimal ToDecimal(Cell cell) => (decimal)cell.Bits / PowersOfTen[cell.Scale];

    public static ReadOnlySpan<char> Format(Cell cell, Span<char> buffer)
    {
        var digits = (ulong)Int128.Abs(cell.Bits);
        new decimal((int)digits, (int)(digits >> 32), 0, cell.Bits < 0, (byte)cell.Scale)
            .TryFormat(buffer, out var length, default, CultureInfo.InvariantCulture);
        buffer[..length].Replace('.', cell.Form == CellForm.CommaDecimal ? ',' : '.');
        return buffer[..length];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<char> text, int at, ref ulong digits)
    {
        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)(text[at] - '0')) <= 9; at++)
        {
            digits = (digits * 10) + digit;
        }

        return at;
    }

    /// <summary>
    /// Dividing doubles would round twice. This divides integers to 62 bits or so, and sets the last bit when there is
    /// a remainder, so that the one rounding that is left goes the right way.
    /// </summary>
    private static double DivideExactly(ulong dividend, ulong divisor)
    {
        var shift = 62 - BitOperations.Log2(dividend) + BitOperations.Log2(divisor);
        var (quotient, remainder) = UInt128.DivRem((UInt128)dividend << shift, divisor);
        return Math.ScaleB((long)quotient | (remainder == 0 ? 0L : 1L), -shift);
    }
}
