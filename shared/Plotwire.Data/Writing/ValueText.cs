using System.Globalization;

namespace Plotwire.Data;

/// <summary>Formats numbers and times so that any program reads them back unchanged.</summary>
internal static class ValueText
{
    /// <summary>A buffer length that fits any number or time.</summary>
    public const int MaxLength = 48;

    /// <summary>The shortest text that gives the same double. Uses an exponent only for extreme values.</summary>
    public static ReadOnlySpan<char> Number(double value, Span<char> buffer)
    {
        value.TryFormat(buffer, out var length, default, CultureInfo.InvariantCulture);
        if (buffer[..length].Contains('E') && Math.Abs(value) is > 1e-10 and < 1e21)
        {
            decimal.Parse(buffer[..length], NumberStyles.Float, CultureInfo.InvariantCulture)
                .TryFormat(buffer, out length, default, CultureInfo.InvariantCulture);
        }

        return buffer[..length];
    }

    /// <summary>Formats as ISO 8601, with the precision and the zone that the source gave.</summary>
    public static ReadOnlySpan<char> Time(TimeColumn column, int row, Span<char> buffer)
    {
        var offset = column.Kind == TimeKind.Offset ? column.OffsetMinutes.Span[row] : 0;
        return Time(column.Ticks.Span[row], column.Kind, offset, buffer);
    }

    public static ReadOnlySpan<char> Time(long ticks, TimeKind kind, int offsetMinutes, Span<char> buffer)
    {
        const int DateLength = 10;
        var format = ticks % TimeSpan.TicksPerSecond == 0 ? "s" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF";
        new DateTime(ticks).TryFormat(buffer, out var length, format, CultureInfo.InvariantCulture);
        switch (kind)
        {
            case TimeKind.Date:
                return buffer[..DateLength];
            case TimeKind.Utc:
                buffer[length] = 'Z';
                return buffer[..(length + 1)];
            case TimeKind.Offset:
                var (hours, minutes) = Math.DivRem(Math.Abs(offsetMinutes), 60);
                buffer[length..].TryWrite($"{(offsetMinutes < 0 ? '-' : '+')}{hours:00}:{minutes:00}", out var more);
                return buffer[..(length + more)];
            default:
                return buffer[..length];
        }
    }
}
