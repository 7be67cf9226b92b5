namespace Plotwire.Data;

/// <summary>Chooses the time interval by which records are aggregated.</summary>
internal static class IntervalChoice
{
    private const int MaxWholeSteps = 400;

    private static readonly (TimeStep Step, TimeSpan Length)[] Steps =
    [
        (TimeStep.Second, TimeSpan.FromSeconds(1)), (TimeStep.Minute, TimeSpan.FromMinutes(1)),
        (TimeStep.Hour, TimeSpan.FromHours(1)), (TimeStep.Day, TimeSpan.FromDays(1)),
        (TimeStep.Week, TimeSpan.FromDays(7)), (TimeStep.Month, TimeSpan.FromDays(31)),
        (TimeStep.Year, TimeSpan.MaxValue),
    ];

    /// <summary>The shortest step that gives few enough values.</summary>
    /// <returns>Null if the job has decided, or if the times are already whole weeks or months.</returns>
    public static TimeStep? For(CandidateColumns fields, Column x, int most)
    {
        if (fields.Hints is not { SpecifiesColumns: false, HasInterval: false, Kind: null or ChartKind.Bar }
            || x is not TimeColumn { Periods: null } time || TimeChoice.Distinct(fields, time) is not [_, _, ..] times
            || (times.Length <= MaxWholeSteps && AreWholeSteps(times)))
        {
            return null;
        }

        // Use an interval shorter than a day only if there are enough records to fill the intervals.
        var span = times[^1] - times[0];
        bool IsTooFine(TimeSpan length) => length.TotalDays < 1 && (time.Kind == TimeKind.Date
            || (span >= TimeSpan.TicksPerDay && span / length.Ticks >= fields.Rows.Length * 2));
        return Steps.First(step => span / step.Length.Ticks < most && !IsTooFine(step.Length)).Step;
    }

    private static bool AreWholeSteps(double[] times)
    {
        var usualDays = (times[^1] - times[0]) / (times.Length - 1) / TimeSpan.TicksPerDay;
        return (usualDays > 6 && times.Length > 2 && NumberRoles.Evenness(times) >= 0.9)
            || times.All(ticks => ticks >= 0 && new DateTime((long)ticks) is { Day: 1, TimeOfDay.Ticks: 0 });
    }
}
