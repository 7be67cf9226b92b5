namespace Plotwire.Charts;

/// <summary>
/// Writes the values of a series with one unit and one precision: $9.50, $120.00 and $1,249.95, or 1.204M and 0.998M.
/// </summary>
internal sealed class ValueFormat
{
    private const int DefaultDigits = 4;
    private const int MinDigits = 2;

    /// <summary>Values that have no more significant digits than this are written exactly.</summary>
    private const int ExactDigits = 5;

    /// <summary>Labels grow to this many digits for the sake of a value that is small or close to 100.</summary>
    private const int MaxDigits = 8;

    /// <summary>The digits of a double after these are rounding noise.</summary>
    private const int ReliableDigits = 14;

    private readonly double[] values;
    private readonly ColumnUnit? unit;
    private readonly double size;

    /// <summary>The decimal place of the last digit: 2 for hundredths, and -3 for thousands.</summary>
    private readonly int place;

    private readonly NumberFormat format;

    private ValueFormat(double[] values, ColumnUnit? unit, int place, double compactFrom)
    {
        (this.values, this.unit, this.place) = (values, unit, place);
        size = Extent.Of(values).Magnitude;
        format = NumberFormat.ForValues(size, place, unit is { IsDuration: true } ? double.MaxValue : compactFrom);
    }

    /// <summary>The format with the digits that the values need. Missing values are ignored.</summary>
    public static ValueFormat Of(IEnumerable<double> values, ColumnUnit? unit)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        return new ValueFormat(finite, unit, PlaceFor(finite, unit), compactFrom: 1e6);
    }

    /// <summary>This format, followed by increasingly short formats for labels with little space.</summary>
    public IEnumerable<ValueFormat> AndShorter()
    {
        yield return this;
        var extent = Extent.Of(values);
        var coarsest = MinDigits - 1 - NumberWriter.Exponent(size);

        // The shortest labels must still distinguish the minimum from the maximum, and most values from zero.
        coarsest = extent.HalfSpan > 0 ? Math.Max(coarsest, -NumberWriter.Exponent(extent.HalfSpan)) : coarsest;
        for (var shorter = place - 1; shorter >= coarsest; shorter--)
        {
            var step = NumberWriter.Power(-shorter);
            if (values.Count(value => value != 0 && Math.Abs(value) < step) * 4 <= values.Length)
            {
                yield return new ValueFormat(values, unit, shorter, compactFrom: 1e4);
            }
        }
    }

    /// <summary>Writes a value. An exact 0 and an exact 100% need no decimals.</summary>
    public string Write(double value) =>
        (value == 0 || (value == 100 && unit.IsPercent()) ? format.Trimmed() : format).Write(value, unit);

    private static int PlaceFor(double[] values, ColumnUnit? unit)
    {
        var extent = Extent.Of(values);
        var first = -NumberWriter.Exponent(extent.Magnitude);
        var exact = first;
        foreach (var value in values)
        {
            while (exact < first + ReliableDigits && !IsMultiple(value, exact))
            {
                exact++;
            }
        }

        var hasCents = exact == 2 && extent.Magnitude < (unit.IsMoney() ? 1e5 : 1e4);
        if (extent.Magnitude < 1e6 && (hasCents || exact < first + ExactDigits))
        {
            return Math.Max(0, exact);
        }

        // A duration's minutes are not decimal digits, so seconds are precise enough from a minute on.
        var place = unit is { IsDuration: true } && extent.Magnitude >= 60 ? 0 : first + DefaultDigits - 1;
        place = extent.Magnitude < 1e6 ? Math.Max(0, place) : place;
        place = extent.HalfSpan > 0 ? Math.Max(place, 1 - NumberWriter.Exponent(extent.HalfSpan)) : place;
        var finest = Math.Max(first + MaxDigits - 1, extent.Magnitude < 1e10 ? 0 : int.MinValue);
        foreach (var value in values)
        {
            var toHundred = unit.IsPercent() || extent.Magnitude <= 100 ? Math.Abs(Math.Abs(value) - 100) : 0;
            var needed = Math.Max(
                value == 0 ? place : 1 - NumberWriter.Exponent(Math.Abs(value)),
                toHundred is > 0 and < 1 ? -NumberWriter.Exponent(toHundred * 1.9) : place);
            place = needed <= finest ? Math.Max(place, needed) : place;
        }

        return Math.Min(place, extent.Magnitude < 1e6 ? Math.Max(0, exact) : exact);
    }

    /// <summary>Whether a value has no digit after a decimal place.</summary>
    private static bool IsMultiple(double value, int place)
    {
        var steps = Math.Abs(value) / NumberWriter.Power(-place);
        return value == 0 || (steps > 0.5 && Math.Abs(steps - Math.Round(steps)) <= steps * 4e-15);
    }
}
