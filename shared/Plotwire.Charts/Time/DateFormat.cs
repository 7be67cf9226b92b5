using System.Globalization;

namespace Plotwire.Charts;

/// <summary>Formats dates and times for display.</summary>
internal static class DateFormat
{
    public static string Write(DateTime time, string format) => time.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>An ISO date, with as much of the time of day as it has. Warnings use this form.</summary>
    public static string Iso(DateTime time) => Write(time, ("yyyy-MM-dd " + ClockFormat(time, time)).TrimEnd());

    /// <summary>A span such as "3 Jan – 29 Dec 2017" or "5 Nov 2019 09:30 – 16:00".</summary>
    public static string Span(DateTime first, DateTime last, string separator, bool datesOnly = false)
    {
        var clock = datesOnly ? "" : ClockFormat(first, last);
        var whole = ("d MMM yyyy " + clock).TrimEnd();
        if (Write(first, whole) == Write(last, whole))
        {
            return Write(first, whole);
        }

        return Write(first, first.Year == last.Year && clock.Length == 0 ? "d MMM" : whole)
            + separator
            + Write(last, first.Date == last.Date ? clock : whole);
    }

    /// <summary>The name of one step of the calendar, such as "Mar 2017" or "Q1 2017".</summary>
    public static string Name(DateTime time, Interval? step) => step switch
    {
        { Unit: TimeUnit.Year } => Write(time, "yyyy"),
        { Unit: TimeUnit.Month, Count: 3 } => $"Q{(time.Month + 2) / 3} {time.Year}",
        { Unit: TimeUnit.Month } => Write(time, "MMM yyyy"),
        _ => Span(time, time, ""),
    };

    private static string ClockFormat(DateTime first, DateTime last) =>
        first.Second != 0 || last.Second != 0 ? "HH:mm:ss"
        : first.TimeOfDay != default || last.TimeOfDay != default ? "HH:mm"
        : "";
}
