using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Plotwire.Charts;

/// <summary>Formats single numbers for display. <see cref="NumberFormat"/> formats a set in one style.</summary>
internal static class NumberWriter
{
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>About four significant digits: 0.00003956, 18.5, 12,345, 2.5B.</summary>
    public static string Brief(double value)
    {
        var size = Math.Abs(value);
        var step = size is >= 1000 and < 1e6 ? 1 : Power(Exponent(size) - (size >= 1e6 ? 2 : 3));
        return NumberFormat.For(size, step).Trimmed().Write(value);
    }

    /// <summary>A number with its unit, if it has one: $1,249.95, 99.996%, 1:05:00.</summary>
    public static string Brief(double value, ColumnUnit? unit) =>
        unit is null ? Brief(value) : ValueFormat.Of([value], unit).Write(value);

    /// <summary>Writes "from A to B", with more digits if the two numbers would otherwise look equal.</summary>
    public static string Range(double least, double greatest, ColumnUnit? unit = null)
    {
        var (from, to) = (Brief(least, unit), Brief(greatest, unit));
        if (from == to && least != greatest)
        {
            var format = ValueFormat.Of([least, greatest], unit);
            (from, to) = (format.Write(least), format.Write(greatest));
        }

        return $"from {from} to {to}";
    }

    /// <summary>Writes every digit of a number that is an identifier, such as a year or an ID.</summary>
    public static string Exact(double value) => Math.Abs(value) is 0 or (>= 1e-12 and < 1e21)
        ? (value + 0).ToString("0.###############", CultureInfo.InvariantCulture)
        : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A change in percent, with its sign. It gets more decimals if it would round to 0% or 100%.</summary>
    public static string Change(double percent, int decimals)
    {
        const int MostDecimals = 6;
        const double Noise = 1e-12;
        var size = Math.Abs(percent) < Noise ? 0 : Math.Abs(percent);
        var distance = Math.Min(size, Math.Abs(size - 100));
        while (distance >= Noise && distance <= Power(-decimals) / 2 && decimals < MostDecimals)
        {
            decimals++;
        }

        var format = NumberFormat.For(size, Power(-decimals));
        return WithPlus(format.Write(Math.CopySign(size, percent), ColumnUnit.Percent), size > 0 && percent > 0);
    }

    /// <summary>Adds a plus sign to a positive value, after any &lt; or &gt; sign: &lt;+0.1%.</summary>
    public static string WithPlus(string text, bool isGain) =>
        isGain ? text.Insert(text[0] is '<' or '>' ? 1 : 0, "+") : text;

    /// <summary>The least of 1, 2, 2.5 and 5 times a power of ten that is not below <paramref name="least"/>.</summary>
    public static double RoundStep(double least, bool quarters = false)
    {
        var power = Power(Exponent(least));
        return power * (least / power) switch
        {
            <= 1.000001 => 1,
            <= 2.000001 => 2,
            <= 2.500001 when quarters => 2.5,
            <= 5.000001 => 5,
            _ => 10,
        };
    }

    /// <summary>The power of ten of the first digit.</summary>
    public static int Exponent(double size) =>
        size > 0 && double.IsFinite(size) ? (int)Math.Floor(Math.Log10(size) + 1e-12) : 0;

    public static double Power(int exponent) => Math.Pow(10, Math.Clamp(exponent, -320, 308));

    /// <summary>Rounds to 15 digits to remove floating-point error: 0.1 × 3 becomes 0.3.</summary>
    public static double RoundTo15Digits(double value) =>
        double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) is var tidy
        && double.IsFinite(tidy) ? tidy : value;

    /// <summary>An array of consecutive whole numbers that starts at <paramref name="first"/>.</summary>
    public static double[] Sequence(int count, int first = 0)
    {
        var values = GC.AllocateUninitializedArray<double>(count);
        for (var i = 0; i < count; i++)
        {
            values[i] = first + i;
        }

        return values;
    }

    /// <summary>An array filled with NaN, which marks a missing value.</summary>
    public static double[] NaNs(int count)
    {
        var values = GC.AllocateUninitializedArray<double>(count);
        Array.Fill(values, double.NaN);
        return values;
    }

    /// <summary>The first finite value, or NaN.</summary>
    public static double First(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                return value;
            }
        }

        return double.NaN;
    }

    /// <summary>The last finite value, or NaN.</summary>
    public static double Last(ReadOnlySpan<double> values)
    {
        for (var i = values.Length - 1; i >= 0; i--)
        {
            if (double.IsFinite(values[i]))
            {
                return values[i];
            }
        }

        return double.NaN;
    }

    public static bool AreWhole(ReadOnlySpan<double> values)
    {
        var blocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (var block in blocks)
        {
            if (Vector.GreaterThanAny(block, Vector.Floor(block)))
            {
                return false;
            }
        }

        foreach (var value in values[(blocks.Length * Vector<double>.Count)..])
        {
            if (value > Math.Floor(value))
            {
                return false;
            }
        }

        return true;
    }
}
