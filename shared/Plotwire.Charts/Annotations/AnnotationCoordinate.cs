namespace Plotwire.Charts;

/// <summary>An x or y as a job wrote it. Only the axis knows whether it is a number, a time or a category.</summary>
internal sealed record AnnotationCoordinate(string Field, string Text, double? Number)
{
    private const double MaxEpochSeconds = 1e11;
    private const double MaxEpochMilliseconds = 2.5e14;

    public static AnnotationCoordinate Read(JobOption option) => new(option.Field, option.Text(), option.AsNumber());

    public static AnnotationCoordinate? Read(JobOption? option) => option is { } given ? Read(given) : null;

    public (long Instant, bool IsDate) InstantOn(WallClock clock)
    {
        if (JobTime.Parse(Text) is { } moment)
        {
            // Times in no known zone can only be compared as they are written.
            return (clock == WallClock.AsWritten ? moment.Wall.Ticks : moment.InstantOn(clock), moment.IsDate);
        }

        return Number switch
        {
            >= 0 and < MaxEpochSeconds => (Epoch(TimeSpan.TicksPerSecond), false),
            >= 0 and < MaxEpochMilliseconds => (Epoch(TimeSpan.TicksPerMillisecond), false),
            null when PeriodText.Parse(Text) is { } period => (clock.ToInstant(period.Start), true),
            _ => throw Invalid("a date or time such as 2017-06-30 or 2017-06-30T14:30 on a time axis"),
        };
    }

    public ChartException Invalid(string expected) =>
        ChartException.InvalidJob(Field, $"'{Field}' must be {expected}, not {PlainText.Quote(Text)}.");

    private long Epoch(long unit) => DateTime.UnixEpoch.Ticks + (long)(Number!.Value * unit);
}
