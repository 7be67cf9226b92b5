using System.Globalization;
using System.Text.RegularExpressions;
using Plotwire.Data;

namespace Plotwire.Datasets.Snapshots;

/// <summary>The times that programs write: ISO 8601, and what Ruby's <c>to_s</c> and older Rails give.</summary>
internal static partial class TimeValues
{
    /// <returns>Null if the text is not such a time.</returns>
    public static FieldValue? Read(string text)
    {
        if (TimePattern().Match(text) is not { Success: true } match || !DateTimeOffset.TryParse(
            text.Replace(" UTC", "Z", StringComparison.Ordinal),
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time))
        {
            return null;
        }

        var kind = match.Groups["zone"].Success ? FieldValueKind.Instant
            : match.Groups["clock"].Success ? FieldValueKind.LocalTime
            : FieldValueKind.Date;
        return new FieldValue(kind, time.Ticks, (short)time.TotalOffsetMinutes);
    }

    public static FieldValue Of(TimeColumn column, int row) => (column.Ticks.Span[row], column.Kind) switch
    {
        (TimeColumn.Missing, _) => default,
        (var ticks, TimeKind.Date) => new(FieldValueKind.Date, ticks),
        (var ticks, TimeKind.Local) => new(FieldValueKind.LocalTime, ticks),
        (var ticks, TimeKind.Utc) => new(FieldValueKind.Instant, ticks),
        (var ticks, _) => new(FieldValueKind.Instant, ticks, column.OffsetMinutes.Span[row]),
    };

    /// <summary>
    /// The instant of an <c>updated_at</c>, or null if it is not a time. A number is Unix time, in seconds,
    /// milliseconds, microseconds or nanoseconds, depending on its size.
    /// </summary>
    public static long? InstantOf(FieldValue value)
    {
        const double MaxSeconds = 1e11;
        if (value.Kind is not (FieldValueKind.Number or FieldValueKind.LongNumber))
        {
            return value.IsTime ? value.UtcTicks : null;
        }

        if (value.Number is < 0 or >= MaxSeconds * 1e9)
        {
            return null;
        }

        var (count, ticksEach) = (value.Number, (decimal)TimeSpan.TicksPerSecond);
        for (var most = MaxSeconds; count >= most; most *= 1_000)
        {
            ticksEach /= 1_000;
        }

        // Use decimal arithmetic, so that the same instant gives the same ticks in every format.
        var exact = decimal.Parse(value.ToText()!, NumberStyles.Float, CultureInfo.InvariantCulture);
        return DateTime.UnixEpoch.Ticks + (long)(exact * ticksEach);
    }

    public static string Format(FieldValue time)
    {
        var format = time.Kind == FieldValueKind.Date ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF";
        var (hours, minutes) = Math.DivRem(Math.Abs((int)time.Detail), 60);
        var zone = time.Kind != FieldValueKind.Instant ? ""
            : time.Detail == 0 ? "Z"
            : $"{(time.Detail < 0 ? '-' : '+')}{hours:00}:{minutes:00}";
        return new DateTime(time.Bits).ToString(format, CultureInfo.InvariantCulture) + zone;
    }

    [GeneratedRegex(
        @"^[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}((?<clock>[T ][0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]{1,12})?)?)"
        + @"(?<zone>Z| UTC| ?[-+][0-9]{2}(:?[0-9]{2})?)?)?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex TimePattern();
}
