using System.Globalization;
using System.Text.RegularExpressions;
using Plotwire.Input;

namespace Plotwire.Data;

/// <summary>The range of ticks that a time in a filter means: one for a time, and a whole day for a date.</summary>
/// <param name="From">The first tick.</param>
/// <param name="Until">The tick after the last.</param>
/// <param name="IsInstant">Whether they are in UTC, and not on the clock that each row is written in.</param>
internal sealed partial record TimeOperand(long From, long Until, bool IsInstant)
{
    /// <returns>Null if the text is no time.</returns>
    public static TimeOperand? Read(string text, TimeColumn column, FilterScope scope)
    {
        try
        {
            return Relative().Match(text) is { Success: true } relative
                ? FromNow(relative, column, scope)
                : Written(text, column, scope.Zone);
        }
        catch (ArgumentOutOfRangeException)
        {
            // It lies outside the years 1 to 9999.
            return null;
        }
    }

    /// <summary>Negative if the row's time is before the range, positive if after it, and zero if in it.</summary>
    public int Place(TimeColumn column, int row)
    {
        var ticks = IsInstant ? column.InstantAt(row) : column.Ticks.Span[row];
        return ticks < From ? -1 : ticks >= Until ? 1 : 0;
    }

    private static bool HasInstants(TimeColumn column) => column.Kind is TimeKind.Utc or TimeKind.Offset;

    private static TimeOperand? Written(string text, TimeColumn column, TimeZoneInfo? zone)
    {
        if (Iso().Match(text) is not { Success: true } iso || !DateTimeOffset.TryParse(
            text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time))
        {
            return null;
        }

        return iso.Groups["offset"].Success
            ? At(time, column)
            : OnClock(time.DateTime, iso.Groups["clock"].Success ? 1 : TimeSpan.TicksPerDay, column, zone);
    }

    private static TimeOperand? FromNow(Match relative, TimeColumn column, FilterScope scope)
    {
        var zone = scope.Zone ?? TimeZoneInfo.Utc;
        var now = TimeZoneInfo.ConvertTime(scope.Now, zone);
        var isDay = relative.Groups["today"].Success;
        var start = isDay ? new DateTimeOffset(now.Date, now.Offset) : now;
        if (WrittenDuration.Parse(relative.Groups["sign"].Success ? relative.Groups["length"].Value : "0s")
            is not { } length)
        {
            return null;
        }

        var sign = relative.Groups["sign"].Value == "-" ? -1 : 1;
        var time = start.AddMonths(sign * length.Months).AddTicks(sign * length.Time.Ticks);
        return isDay ? OnClock(time.DateTime, TimeSpan.TicksPerDay, column, zone) : At(time, column);
    }

    private static TimeOperand At(DateTimeOffset time, TimeColumn column) => HasInstants(column)
        ? new(time.UtcTicks, time.UtcTicks + 1, IsInstant: true)
        : new(time.Ticks, time.Ticks + 1, IsInstant: false);

    private static TimeOperand OnClock(DateTime wall, long length, TimeColumn column, TimeZoneInfo? zone)
    {
        if (zone is null || !HasInstants(column))
        {
            return new(wall.Ticks, wall.Ticks + length, IsInstant: false);
        }

        // Each end is converted separately, since a day on which the clocks change has 23 or 25 hours.
        long InstantOf(DateTime reading) => reading.Ticks - zone.GetUtcOffset(reading).Ticks;
        return new(InstantOf(wall), InstantOf(wall.AddTicks(length)), IsInstant: true);
    }

    [GeneratedRegex("^(now|(?<today>today))( ?(?<sign>[-+])(?<length>.+))?$")]
    private static partial Regex Relative();

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-[0-9]{2}((?<clock>[T ][0-9:.]+) ?(?<offset>Z|[-+][0-9:]+)?)?$")]
    private static partial Regex Iso();
}
