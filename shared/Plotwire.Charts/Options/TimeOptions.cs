using System.Globalization;

namespace Plotwire.Charts;

/// <summary>How a job wants its times grouped, labelled and spaced.</summary>
internal sealed record TimeOptions
{
    public TimeOptions(OptionReader job)
    {
        Interval = job.Find("interval", "resample", "timeframe") is { } step ? IntervalReader.Read(step) : null;
        Zone = job.Find("timezone", "tz") is { } zone ? ReadZone(zone) : null;
        Gaps = job.Find("gaps", "show_gaps", "show_nontrading", "show_closed")?.Flag();
    }

    public Interval? Interval { get; init; }

    public TimeZoneInfo? Zone { get; }

    /// <summary>Whether times without data take space on the axis. Null uses the chart type's default.</summary>
    public bool? Gaps { get; }

    /// <summary>The calendar days needed to cover a number of bars, allowing for non-trading time.</summary>
    public int DaysFor(int bars)
    {
        const double TradingHours = 6;
        const double DaysPerTradingDay = 1.5;
        const int Holidays = 10;

        var days = (Interval?.Ticks ?? TimeSpan.TicksPerDay) / (double)TimeSpan.TicksPerDay;
        var perBar = days < 7 ? Math.Max(days, Math.Min(1, days * 24 / TradingHours)) * DaysPerTradingDay : days;
        return (int)Math.Min(DateOnly.MaxValue.DayNumber, Math.Ceiling((bars + 1) * perBar) + Holidays);
    }

    private static TimeZoneInfo ReadZone(JobOption option)
    {
        var name = option.Text().Trim();
        if (option.Is("utc", "z", "gmt"))
        {
            return TimeZoneInfo.Utc;
        }

        var offsetText = name.StartsWith("UTC", StringComparison.OrdinalIgnoreCase) ? name[3..] : name;
        if (DateTimeOffset.TryParseExact(
            "2000-01-01 " + offsetText,
            ["yyyy-MM-dd zzz", "yyyy-MM-dd z"],
            CultureInfo.InvariantCulture,
            default,
            out var at))
        {
            return TimeZoneInfo.CreateCustomTimeZone("UTC" + offsetText, at.Offset, null, null);
        }

        // The name becomes a path under the zone database, so it may hold only what zone names hold.
        var plausible = name.Length > 0
            && char.IsAsciiLetter(name[0])
            && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '_' or '-' or '+');
        return plausible && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone)
            ? zone
            : throw option.Invalid("a zone such as \"America/New_York\" or an offset such as \"+05:30\"");
    }
}
