namespace Plotwire.Charts;

/// <summary>A continuous time axis that includes nights and weekends. Its values are instants in ticks.</summary>
/// <param name="clock">Converts instants to local times for the labels.</param>
/// <param name="finest">The interval of the data. No tick step is shorter: daily data gets no hours.</param>
internal sealed class TimeAxis(WallClock clock, Interval? finest) : Axis
{
    private float clearance;

    /// <summary>Each series' sorted positions. In daily or coarser data, a date maps to that day's point.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Points { get; init; } = [];

    /// <summary>Period names, keyed by start time. They label the axis instead of dates.</summary>
    public IReadOnlyDictionary<long, string>? PeriodNames { get; init; }

    public override void ReserveEnds(float length) => clearance = Math.Max(clearance, length);

    public override double Locate(AnnotationCoordinate coordinate, RangeEnd end = RangeEnd.None)
    {
        var (instant, isDate) = coordinate.InstantOn(clock);
        if (!isDate)
        {
            return instant;
        }

        var nextDay = Interval.Day.EndOfStep(instant, clock);
        return finest is { Unit: >= TimeUnit.Day } ? PointWithin(instant, nextDay) ?? instant
            : end == RangeEnd.End ? nextDay
            : instant;
    }

    public override FittedAxis Fit(AxisSpace room)
    {
        var least = finest?.Ticks ?? TimeSpan.TicksPerMinute;
        var share = Math.Min(0.2, clearance * room.Page.Zoom / Math.Max(1, room.Length));
        var padding = Extent.HalfSpan < TimeSpan.TicksPerMillisecond / 2 ? least : Extent.HalfSpan * 2 * share;
        var scale = new AxisScale(Extent.Min - padding, Extent.Max + padding, room.From, room.To);

        var (first, last) = (WallClock.Clamp((long)scale.Min), WallClock.Clamp((long)scale.Max));
        TimeTickCandidate End(double instant) => new(instant, clock.Read((long)instant), Before: null);
        var ticks = PeriodTicks.Choose(PeriodNames, start => start, finest, scale, room) ?? TimeTicks.Choose(
            scale, room, finest, (step, most) => Boundaries(first, last, step, most), End(Extent.Min), End(Extent.Max));
        return FittedAxis.Of(this, scale, ticks, room);
    }

    private double? PointWithin(double from, double before)
    {
        foreach (var points in Points)
        {
            if (points.Span[SortedSearch.CountBelow(points.Span, from)..] is [var next, ..] && next < before)
            {
                return next;
            }
        }

        return null;
    }

    private List<TimeTickCandidate>? Boundaries(long first, long last, Interval step, int most)
    {
        // A double holds a tick count to about a hundredth of a millisecond.
        const long Slack = 256;
        if ((last - first) / step.Ticks >= most)
        {
            return null;
        }

        var marks = new List<TimeTickCandidate>();
        var end = WallClock.Clamp(clock.ToWall(last) + Slack);
        for (var wall = step.Floor(clock.ToWall(first)); wall <= end && marks.Count <= most; wall = step.Next(wall))
        {
            var instant = clock.ToInstant(wall);
            if (instant >= first - Slack && instant <= last + Slack && clock.ToWall(instant) == wall)
            {
                var before = step.Unit is TimeUnit.Day or TimeUnit.Week ? wall - step.Ticks : wall - 1;
                marks.Add(new TimeTickCandidate(instant, new DateTime(wall), new DateTime(WallClock.Clamp(before))));
            }
        }

        return marks;
    }
}
