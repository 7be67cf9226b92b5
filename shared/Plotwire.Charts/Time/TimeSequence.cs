namespace Plotwire.Charts;

/// <summary>Sorted instants, the clock for their labels, and their regular interval if they have one.</summary>
internal sealed record TimeSequence(ReadOnlyMemory<long> Instants, WallClock Clock, Interval? Step)
{
    public DateTime First => Clock.Read(Instants.Span[0]);

    public DateTime Last => Clock.Read(Instants.Span[^1]);

    /// <summary>
    /// Whether each row represents a whole step, such as a monthly total, and not one day within the month.
    /// </summary>
    public bool HasWholeSteps { get; private init; }

    /// <summary>The table's own names for periods that a date cannot name: weeks and fiscal years.</summary>
    public IReadOnlyDictionary<long, string>? PeriodNames { get; private init; }

    /// <summary>The time sequence of a column whose rows are not resampled.</summary>
    public static TimeSequence OfRows(
        TimeColumn column, ReadOnlyMemory<long> instants, WallClock clock, Interval? step) =>
        new(instants, clock, step)
        {
            HasWholeSteps = step is not { Unit: >= TimeUnit.Month } || instants.IsEmpty
                || AreAlikeInMonth(clock.Read(instants.Span[0]), clock.Read(instants.Span[^1])),
            PeriodNames = column.Periods is { KeepNames: true } periods ? periods.Names : null,
        };

    /// <summary>The interval of a column. A column of irregular dates gets an interval of one day.</summary>
    public static Interval? StepOf(TimeColumn column, ReadOnlySpan<long> instants) =>
        column.Periods is { } periods ? Interval.Of(periods.Length)
        : Interval.Between(instants) is var step && column.Kind == TimeKind.Date
            && (step is null || instants.Length < 4) && step is not { Unit: >= TimeUnit.Month } ? Interval.Day
        : step;

    private static bool AreAlikeInMonth(DateTime first, DateTime last) =>
        first.Day == last.Day || Math.Min(first.Day, last.Day) >= 28;

    public string NameOf(long instant) => PeriodNames?.GetValueOrDefault(instant) is { } spelling
        ? PlainText.Label(spelling)
        : DateFormat.Name(Clock.Read(instant), Step);

    /// <summary>The span in words, such as "Jan – Mar 2025" or "5 Nov 2019 09:30 – 16:00 UTC".</summary>
    public string Describe(string separator = " \u2013 ")
    {
        if (PeriodNames is not null || (HasWholeSteps && Step is { Unit: >= TimeUnit.Month }))
        {
            var (first, last) = (NameOf(Instants.Span[0]), NameOf(Instants.Span[^1]));
            var year = DateFormat.Write(Last, " yyyy");
            var sharesYear = first.EndsWith(year, StringComparison.Ordinal) && PeriodNames is null;
            return first == last ? first : (sharesYear ? first[..^year.Length] : first) + separator + last;
        }

        var datesOnly = Step is { Unit: >= TimeUnit.Day };
        var span = DateFormat.Span(First, Last, separator, datesOnly);
        return datesOnly || Clock.Name is null ? span : $"{span} {Clock.Name}";
    }
}
