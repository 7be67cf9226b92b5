namespace Plotwire.Data;

/// <summary>How regular a sequence of dates is. Dates with day and month swapped are rarely regular.</summary>
/// <param name="Steps">The number of times that the date changes.</param>
/// <param name="IsOrdered">Whether the dates are all ascending or all descending.</param>
/// <param name="IrregularSteps">The number of steps that do not match the best-fitting period.</param>
/// <param name="SpanDays">The days from the first to the last.</param>
/// <param name="IsMonthStarts">Whether each date is the first of its month.</param>
internal readonly record struct DateRegularity(
    int Steps, bool IsOrdered, int IrregularSteps, int SpanDays, bool IsMonthStarts)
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

    public bool IsRegular => IsOrdered && IrregularSteps * 10 <= Steps;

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

    /// <summary>Whether a step is to the next weekday, skipping a weekend and maybe one holiday.</summary>
    private static bool IsNextTradingDay(DateOnly from, int days) => (from.DayOfWeek, days) is
        ( >= DayOfWeek.Monday and <= DayOfWeek.Thursday, 1) or (DayOfWeek.Friday, 3 or 4) or (DayOfWeek.Thursday, 4);
}
