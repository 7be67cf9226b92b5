namespace Plotwire.Data;

/// <summary>How much a run of dates looks like a series. The wrong order of day and month rarely does.</summary>
/// <param name="Steps">The number of times that the date changes.</param>
/// <param name="IsOrdered">Whether it only rises or only falls.</param>
/// <param name="Breaks">The steps that do not fit the best of the usual periods.</param>
/// <param name="SpanDays">The days from the first to the last.</param>
/// <param name="IsMonthStarts">Whether each date is the first of its month.</param>
internal readonly record struct DateRegularity(int Steps, bool IsOrdered, int Breaks, int SpanDays, bool IsMonthStarts)
{
    private static readonly Func<DateOnly, int, bool>[] Periods =
    [
        (_, days) => days == 1,
        IsNextTradingDay,
        (_, days) => days == 7,
        (_, days) => days is >= 28 and <= 33,
        (_, days) => days is >= 89 and <= 94,
        (_, days) => days is 365 or 366,
    ];

    public bool IsRegular => IsOrdered && Breaks * 10 <= Steps;

    public static DateRegularity Of(IReadOnlyList<DateOnly> dates)
    {
        var steps = dates.Zip(dates.Skip(1), (from, to) => (From: from, To: to, Days: to.DayNumber - from.DayNumber))
            .Where(step => step.Days != 0)
            .ToList();
        var breaks = Periods.Min(fits =>
            steps.Count(step => !fits(step.Days > 0 ? step.From : step.To, Math.Abs(step.Days))));
        return new(
            steps.Count,
            steps.TrueForAll(step => step.Days > 0) || steps.TrueForAll(step => step.Days < 0),
            breaks,
            dates.Count == 0 ? 0 : dates.Max().DayNumber - dates.Min().DayNumber,
            dates.All(date => date.Day == 1));
    }

    /// <summary>From one weekday to the next, over a weekend and perhaps a holiday beside it.</summary>
    private static bool IsNextTradingDay(DateOnly from, int days) => (from.DayOfWeek, days) is
        ( >= DayOfWeek.Monday and <= DayOfWeek.Thursday, 1) or (DayOfWeek.Friday, 3 or 4) or (DayOfWeek.Thursday, 4);
}
