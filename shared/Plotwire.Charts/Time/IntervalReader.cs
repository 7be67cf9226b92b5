namespace Plotwire.Charts;

/// <summary>Reads a duration as a step of the calendar, in the unit that the user wrote where that is whole.</summary>
internal static class IntervalReader
{
    private const int MaxCount = 3_000;

    private static readonly TimeUnit[] FixedUnits =
        [TimeUnit.Week, TimeUnit.Day, TimeUnit.Hour, TimeUnit.Minute, TimeUnit.Second];

    public static Interval? Read(JobOption option) =>
        option.Is("auto", "none") ? null
        : StepOf(WrittenDuration.Parse(option.Text())) is ( >= 1 and <= MaxCount and var count, var unit)
            ? new Interval((int)count, unit)
        : throw option.Invalid("an interval such as \"5m\", \"1h\", \"1d\", \"1w\", \"1mo\", \"1q\" or \"1y\"");

    private static (long Count, TimeUnit Unit)? StepOf(WrittenDuration? duration) => duration switch
    {
        { SmallestUnit: TimeUnit.Year } when duration.Months % 12 == 0 => (duration.Months / 12, TimeUnit.Year),
        { SmallestUnit: >= TimeUnit.Month } => (duration.Months, TimeUnit.Month),
        { Months: 0 } => FixedStepOf(duration),
        _ => null,
    };

    private static (long Count, TimeUnit Unit)? FixedStepOf(WrittenDuration duration)
    {
        foreach (var unit in FixedUnits)
        {
            var (count, remainder) = Math.DivRem(duration.Time.Ticks, WrittenDuration.LengthOf(unit).Ticks);
            if (remainder == 0 && (unit <= duration.SmallestUnit || unit == TimeUnit.Second))
            {
                return (count, unit);
            }
        }

        return null;
    }
}
