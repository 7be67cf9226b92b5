namespace Plotwire.Charts;

/// <summary>An axis of bars at 0, 1, 2 and so on, labelled with times. Non-trading hours take no space.</summary>
internal sealed class TradingSessionAxis : Axis
{
    private readonly ReadOnlyMemory<long> times;
    private readonly WallClock clock;
    private readonly Interval? step;

    public TradingSessionAxis(ReadOnlyMemory<long> times, WallClock clock, Interval? step)
    {
        (this.times, this.clock, this.step) = (times, clock, step);
        Include(new Extent(-0.5, times.Length - 0.5, times.Length));
    }

    /// <summary>The fraction of the axis length that is left empty after the newest bar.</summary>
    public double EndPadding { get; init; }

    /// <summary>Period names, keyed by start time. They label the axis instead of dates.</summary>
    public IReadOnlyDictionary<long, string>? PeriodNames { get; init; }

    public override double Locate(AnnotationCoordinate coordinate, RangeEnd end = RangeEnd.None)
    {
        var bars = times.Span;
        var (instant, isDate) = coordinate.InstantOn(clock);

        // A daily bar covers its whole date, whatever the hour of its timestamp.
        var meansDay = isDate || step is { Unit: >= TimeUnit.Day };
        var lastOfDay = meansDay ? Interval.Day.EndOfStep(instant, clock) - 1 : instant;
        var pace = bars[^1] > bars[0] ? (bars[^1] - bars[0]) / (bars.Length - 1.0) : TimeSpan.TicksPerDay;
        if (lastOfDay < bars[0])
        {
            return Math.Min(-1, (instant - bars[0]) / pace);
        }

        // The bar that was open at that time, or else the next one to open.
        var latest = SortedSearch.CountUpTo(bars, instant) - 1;
        var isWithin = latest >= 0 && (instant == bars[latest] || instant < EndOf(bars[latest]));
        if (latest == bars.Length - 1 && !isWithin)
        {
            return latest + Math.Max(1, (instant - bars[^1]) / pace);
        }

        var bar = end == RangeEnd.End ? SortedSearch.CountUpTo(bars, lastOfDay) - 1 : isWithin ? latest : latest + 1;
        return bar + (0.5 * (int)end);
    }

    public override FittedAxis Fit(AxisSpace room)
    {
        var max = Extent.Max + (EndPadding * times.Length);
        var scale = new AxisScale(Extent.Min - (EndPadding * times.Length / 3), max, room.From, room.To);
        double PlaceOf(long start) => times.Span.BinarySearch(start) is >= 0 and var bar ? bar : double.NaN;
        var ticks = PeriodTicks.Choose(PeriodNames, PlaceOf, step, scale, room)
            ?? TimeTicks.Choose(scale, room, step, FirstBars, MarkOf(0), MarkOf(times.Length - 1));
        return FittedAxis.Of(this, scale, ticks, room);
    }

    private long EndOf(long start) => step switch
    {
        { Unit: >= TimeUnit.Month } months => months.EndOfStep(start, clock),
        { Unit: >= TimeUnit.Day } days => clock.FirstInstantAt(Interval.Day.Floor(clock.ToWall(start)) + days.Ticks),
        { } even => start + even.Ticks,
        _ => start,
    };

    private List<TimeTickCandidate>? FirstBars(Interval interval, int most) =>
        interval.Split(times.Span, clock, most)?.ConvertAll(MarkOf);

    private TimeTickCandidate MarkOf(int bar) =>
        new(bar, clock.Read(times.Span[bar]), bar == 0 ? null : clock.Read(times.Span[bar - 1]));
}
