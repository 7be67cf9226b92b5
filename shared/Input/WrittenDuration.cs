using System.Globalization;

namespace Plotwire.Input;

internal enum TimeUnit
{
    Millisecond,
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Year,
}

/// <summary>
/// A duration as a user wrote it: <c>250ms</c>, <c>1.5h</c>, <c>2 weeks</c>, <c>1h30m</c> or <c>1mo</c>. A unit alone,
/// such as <c>daily</c>, means one of that unit. Every setting, flag and field uses this grammar.
/// </summary>
/// <param name="Months">The part that is measured on the calendar. A quarter is 3 months, and a year is 12.</param>
/// <param name="Time">The part that has a fixed length.</param>
/// <param name="SmallestUnit">The smallest unit that was written, which tells <c>7d</c> from <c>1w</c>.</param>
internal sealed record WrittenDuration(int Months, TimeSpan Time, TimeUnit SmallestUnit)
{
    // Nothing longer can be added to a date.
    private const int MaxMonths = 120_000;
    private const double MaxTicks = 3_700_000.0 * TimeSpan.TicksPerDay;

    private const string Separators = " _-";

    /// <summary>The length of one unit. Months and years have no fixed length.</summary>
    public static TimeSpan LengthOf(TimeUnit unit) => TimeSpan.FromTicks(unit switch
    {
        TimeUnit.Millisecond => TimeSpan.TicksPerMillisecond,
        TimeUnit.Second => TimeSpan.TicksPerSecond,
        TimeUnit.Minute => TimeSpan.TicksPerMinute,
        TimeUnit.Hour => TimeSpan.TicksPerHour,
        TimeUnit.Day => TimeSpan.TicksPerDay,
        TimeUnit.Week => 7 * TimeSpan.TicksPerDay,
        _ => throw new ArgumentOutOfRangeException(nameof(unit)),
    });

    /// <returns>Null if the text is not a duration.</returns>
    public static WrittenDuration? Parse(ReadOnlySpan<char> text)
    {
        var rest = text.Trim();
        rest = rest is [var first, ..] && char.IsAsciiLetter(first) ? string.Concat("1", rest) : rest;
        var (months, ticks, smallest) = (0.0, 0.0, TimeUnit.Year);
        do
        {
            var number = Take(ref rest, letter => char.IsAsciiDigit(letter) || letter == '.');
            Take(ref rest, Separators.Contains);
            if (!double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count)
                || UnitOf(Take(ref rest, char.IsAsciiLetter)) is not var (unit, multiple))
            {
                return null;
            }

            months += unit >= TimeUnit.Month ? count * multiple : 0;
            ticks += unit >= TimeUnit.Month ? 0 : count * LengthOf(unit).Ticks;
            smallest = unit < smallest ? unit : smallest;
            rest = rest.TrimStart();
        }
        while (!rest.IsEmpty);

        return double.IsInteger(months) && months <= MaxMonths && ticks <= MaxTicks
            ? new WrittenDuration((int)months, TimeSpan.FromTicks((long)Math.Round(ticks)), smallest)
            : null;
    }

    private static string Take(ref ReadOnlySpan<char> text, Func<char, bool> belongs)
    {
        var length = 0;
        while (length < text.Length && belongs(text[length]))
        {
            length++;
        }

        var taken = text[..length].ToString();
        text = text[length..];
        return taken;
    }

    // Traders write 1m for a minute and 1M for a month. For every other unit, case makes no difference.
    private static (TimeUnit Unit, int Months)? UnitOf(string name) =>
        (name == "M" ? "month" : name.ToLowerInvariant()) switch
        {
            "ms" or "millisecond" or "milliseconds" => (TimeUnit.Millisecond, 0),
            "s" or "sec" or "secs" or "second" or "seconds" => (TimeUnit.Second, 0),
            "m" or "min" or "mins" or "minute" or "minutes" => (TimeUnit.Minute, 0),
            "h" or "hr" or "hrs" or "hour" or "hours" or "hourly" => (TimeUnit.Hour, 0),
            "d" or "day" or "days" or "daily" => (TimeUnit.Day, 0),
            "w" or "wk" or "week" or "weeks" or "weekly" => (TimeUnit.Week, 0),
            "mo" or "mon" or "month" or "months" or "monthly" => (TimeUnit.Month, 1),
            "q" or "quarter" or "quarters" or "quarterly" => (TimeUnit.Month, 3),
            "y" or "yr" or "year" or "years" or "yearly" or "annual" => (TimeUnit.Year, 12),
            _ => null,
        };
}
