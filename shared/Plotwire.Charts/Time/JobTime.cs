using System.Globalization;

namespace Plotwire.Charts;

/// <summary>A date or time that a job wrote in ISO 8601, with its offset if it gave one.</summary>
internal readonly record struct JobTime(DateTime Wall, TimeSpan? Offset, bool IsDate)
{
    private static readonly string[] DateForms = ["yyyy-M-d", "yyyy/M/d", "yyyyMMdd"];
    private static readonly string[] TimeForms = ["yyyy-M-d H:mm:ss.FFFFFFFK", "yyyy-M-d H:mmK"];

    public static JobTime? Parse(string text)
    {
        var culture = CultureInfo.InvariantCulture;
        if (DateOnly.TryParseExact(text, DateForms, culture, DateTimeStyles.AllowWhiteSpaces, out var date))
        {
            return new JobTime(date.ToDateTime(default), null, IsDate: true);
        }

        text = text.Trim().Replace('T', ' ');
        if (!DateTimeOffset.TryParseExact(text, TimeForms, culture, DateTimeStyles.AssumeUniversal, out var time))
        {
            return null;
        }

        var hasOffset = text.AsSpan(text.IndexOf(':')).ContainsAny("Z+-");
        return new JobTime(time.DateTime, hasOffset ? time.Offset : null, IsDate: false);
    }

    public long InstantOn(WallClock clock) =>
        Offset is { } offset ? Wall.Ticks - offset.Ticks : clock.ToInstant(Wall.Ticks);
}
