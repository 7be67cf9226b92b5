using System.Globalization;

namespace Plotwire.Charts;

/// <summary>Formats numbers of similar magnitude in one style, with just enough digits to tell them apart.</summary>
internal readonly record struct NumberFormat(NumberFormat.Notation Style, int Decimals, bool Trim = false)
{
    private const int MaxPlainDecimals = 14;
    private const int MaxCompactDecimals = 3;
    private const double MaxPlain = 1e15;

    public enum Notation
    {
        /// <summary>2017.5: four digits read well without a comma, and may be a year.</summary>
        Plain,

        /// <summary>12,345.5</summary>
        Grouped,

        /// <summary>2.5B</summary>
        Compact,

        /// <summary>2.5e21</summary>
        Scientific,
    }

    /// <summary>
    /// The magnitude of the largest number in the set. It selects K, M, B or T for the whole set, and whether durations
    /// show hours.
    /// </summary>
    private double Size { get; init; }

    private bool IsFixed => Style is Notation.Plain or Notation.Grouped;

    private int Thousands => Math.Clamp(NumberWriter.Exponent(Size) / 3, 0, 4);

    /// <summary>The format for multiples of <paramref name="step"/> up to <paramref name="size"/>.</summary>
    public static NumberFormat For(double size, double step, double compactFrom = 1e6)
    {
        var decimals = DecimalsOf(step);
        if (size >= MaxPlain || decimals > MaxPlainDecimals)
        {
            return new(Notation.Scientific, Math.Clamp(NumberWriter.Exponent(size) + decimals, 0, 16), Trim: true);
        }

        var compactDecimals = decimals + (NumberWriter.Exponent(size) / 3 * 3);
        if (size >= compactFrom && compactDecimals <= MaxCompactDecimals)
        {
            return new(Notation.Compact, Math.Max(0, compactDecimals)) { Size = size };
        }

        return new(size >= 10_000 ? Notation.Grouped : Notation.Plain, Math.Max(0, decimals)) { Size = size };
    }

    /// <summary>The format for values up to <paramref name="size"/>, rounded at a decimal place.</summary>
    public static NumberFormat ForValues(double size, int place, double compactFrom)
    {
        // Beside 1.2T, a value of 2.5B is better written in billions than as 0.0025T.
        for (var unit = size; size < MaxPlain && unit >= compactFrom; unit /= 1000)
        {
            if (For(unit, NumberWriter.Power(-place), compactFrom) is { Style: Notation.Compact } compact)
            {
                return compact;
            }
        }

        return For(size, NumberWriter.Power(-place), compactFrom: double.MaxValue);
    }

    /// <summary>The format for prices: cents, or as many more digits as the quotes use and their moves need.</summary>
    public static NumberFormat ForPrices(ReadOnlySpan<double> prices)
    {
        const int Sample = 32;
        var extent = Extent.Of(prices);
        var most = Math.Max(2, 4 - NumberWriter.Exponent(extent.Magnitude));
        if (extent.HalfSpan > 0)
        {
            most = Math.Clamp(1 - NumberWriter.Exponent(extent.HalfSpan), most, most + 6);
        }

        var decimals = extent.Magnitude >= 10_000 ? 0 : 2;
        foreach (var price in prices[Math.Max(0, prices.Length - Sample)..])
        {
            while (decimals < most && double.IsFinite(price) && !IsWhole(price * NumberWriter.Power(decimals)))
            {
                decimals++;
            }
        }

        return For(extent.Magnitude, NumberWriter.Power(decimals == 1 ? -2 : -decimals), compactFrom: 1e9);
    }

    public NumberFormat Trimmed() => this with { Trim = true };

    /// <summary>
    /// Writes a value with its unit. A value that would round to 0, or to 100%, is written as a bound: &lt;0.1 or
    /// &gt;99.9%.
    /// </summary>
    public string Write(double value, ColumnUnit? unit = null)
    {
        if (!double.IsFinite(value))
        {
            return "n/a";
        }

        var size = Math.Abs(value);
        var digits = Digits(size, unit);
        var bound = size;
        if (size > 0 && !digits.AsSpan().ContainsAnyInRange('1', '9'))
        {
            bound = LastDigit(unit);
        }
        else if (Math.Abs(size - 100) is > 1e-12 and < 1 && unit.IsPercent() && digits == Digits(100, unit))
        {
            bound = IsFixed ? 100 + Math.CopySign(LastDigit(unit), size - 100) : size;
        }

        var relation = bound == size ? "" : (size < bound) == (value > 0) ? "<" : ">";
        var sign = value < 0 ? "\u2212" : "";
        var suffix = unit is { IsDuration: true } && !UsesDurationFormat(size, unit) ? " s" : unit?.Suffix;
        return $"{relation}{sign}{unit?.Prefix}{(bound == size ? digits : Digits(bound, unit))}{suffix}";
    }

    /// <summary>The decimal place of a round step's last digit: 2 for 0.25, and -3 for 5,000.</summary>
    private static int DecimalsOf(double step)
    {
        var exponent = NumberWriter.Exponent(step);
        return IsWhole(step / NumberWriter.Power(exponent)) ? -exponent : 1 - exponent;
    }

    private static bool IsWhole(double value) =>
        Math.Abs(value - Math.Round(value)) < 0.01 && Math.Abs(value) is 0 or > 0.5;

    private static string Fixed(double size, char kind, int decimals) =>
        size.ToString($"{kind}{decimals}", CultureInfo.InvariantCulture);

    /// <summary>The value of a 1 in the last place that is written.</summary>
    private double LastDigit(ColumnUnit? unit) => NumberWriter.Power(
        Style == Notation.Compact && unit is not { IsDuration: true } ? (Thousands * 3) - Decimals : -DecimalsIn(unit));

    /// <summary>Money has either no decimals or at least two.</summary>
    private int DecimalsIn(ColumnUnit? unit) => Style switch
    {
        Notation.Compact => unit is { IsDuration: true } ? 0 : Decimals,
        _ => Decimals == 1 && unit.IsMoney() ? 2 : Decimals,
    };

    private bool UsesDurationFormat(double size, ColumnUnit? unit) =>
        unit is { IsDuration: true }
        && Style != Notation.Scientific
        && Math.Max(size, Size) < DurationFormat.MaxSeconds;

    private string Digits(double size, ColumnUnit? unit)
    {
        var decimals = DecimalsIn(unit);
        if (UsesDurationFormat(size, unit))
        {
            return Shorten(DurationFormat.Write(size, decimals, withHours: Size >= DurationFormat.Hour));
        }

        return Style switch
        {
            Notation.Compact or Notation.Scientific when size == 0 => "0",
            Notation.Scientific => Scientific(size),
            Notation.Compact when unit is not { IsDuration: true } => Compact(size),
            _ when unit.IsMoney() => Money(Fixed(size, 'N', decimals)),
            _ => Shorten(Fixed(size, Style == Notation.Plain ? 'F' : 'N', decimals)),
        };
    }

    private string Compact(double size)
    {
        var thousands = Thousands;
        if (Trim && thousands < 4 && Math.Round(size / NumberWriter.Power(thousands * 3), Decimals) >= 1000)
        {
            thousands++;
        }

        var digits = Shorten(Fixed(size / NumberWriter.Power(thousands * 3), 'N', Decimals));
        return thousands == 0 ? digits : digits + "KMBT"[thousands - 1];
    }

    private string Scientific(double size) =>
        size.ToString("0." + new string(Trim ? '#' : '0', Decimals) + "e0", CultureInfo.InvariantCulture);

    private string Money(string digits) => Shorten(digits) is [.., '.', _] ? Shorten(digits) + "0" : Shorten(digits);

    private string Shorten(string digits) => Trim && digits.Contains('.') ? digits.TrimEnd('0').TrimEnd('.') : digits;
}
