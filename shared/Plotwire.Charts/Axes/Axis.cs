namespace Plotwire.Charts;

/// <summary>One direction of a chart. Marks widen it; then it is fitted to the room that there is.</summary>
internal abstract class Axis
{
    public string? Title { get; set; }

    public bool HasGrid { get; set; } = true;

    /// <summary>Ties the labels to their series where a chart has two y axes.</summary>
    public SKColor? LabelColor { get; set; }

    /// <summary>The values that must be seen.</summary>
    public Extent Extent { get; private set; } = Extent.Empty;

    public void Include(Extent values) => Extent = Extent.With(values);

    public void Include(double value) => Extent = Extent.With(value);

    /// <summary>Includes the values that this axis can show, leaving it as it is for those it cannot.</summary>
    public virtual void Offer(ReadOnlySpan<double> values) => Include(Extent.Of(values));

    /// <summary>Includes the values of points, whose extent is known. A log scale leaves out those at zero.</summary>
    public virtual void IncludePoints(ReadOnlySpan<double> values, Extent extent) => Include(extent);

    /// <summary>Keeps some room free at both ends, in units of the default size.</summary>
    public virtual void KeepClear(float length)
    {
    }

    public abstract FittedAxis Fit(AxisSpace room);

    /// <summary>
    /// The value that an annotation means. As the end of a range, a day or a category counts in full.
    /// </summary>
    public abstract double Locate(AnnotationCoordinate coordinate, RangeEnd end = RangeEnd.None);

    /// <summary>Makes sure that some of an annotation is seen, or says that it lies outside the data.</summary>
    public virtual bool Admit(double from, double to) => to >= Extent.Min && from <= Extent.Max;

    public bool Admit(double value) => Admit(value, value);

    public bool Holds(AnnotationCoordinate coordinate) =>
        Locate(coordinate) is var value && value >= Extent.Min && value <= Extent.Max;
}

internal enum RangeEnd
{
    Start = -1,
    None = 0,
    End = 1,
}

/// <summary>
/// The room for an axis: the coordinates of its low and high ends, and how deep its labels may reach.
/// </summary>
internal readonly record struct AxisSpace(ChartPage Page, float From, float To, float Depth, bool IsHorizontal)
{
    /// <summary>The length at the high end that a panel's legend needs.</summary>
    public float Headroom { get; init; }

    public float Length => Math.Abs(To - From);

    public TextStyle Style => Page.TickStyle;
}

/// <summary>A labelled place on an axis.</summary>
internal sealed record AxisTick(double Value, string Text)
{
    /// <summary>The start of a larger unit, such as a year among months.</summary>
    public bool IsMajor { get; init; }

    /// <summary>Zero, between values of both signs.</summary>
    public bool IsBaseline { get; init; }

    public string? SecondLine { get; init; }
}

/// <summary>An axis in its place. Its depth is how far its labels reach from the plot.</summary>
internal sealed record FittedAxis(
    Axis Axis, AxisScale Scale, IReadOnlyList<AxisTick> Ticks, float Depth, bool TurnsLabels = false)
{
    /// <summary>The names of a category axis, which has these in place of ticks.</summary>
    public CategoryLabels? Names { get; init; }

    /// <summary>An axis with one line of labels, or with none where they do not fit.</summary>
    public static FittedAxis Of(Axis axis, AxisScale scale, List<AxisTick> ticks, AxisSpace room)
    {
        var depth = room.IsHorizontal ? room.Style.Height : 0;
        foreach (var tick in room.IsHorizontal ? [] : ticks)
        {
            depth = Math.Max(depth, room.Style.Width(tick.Text));
        }

        return room.IsHorizontal || depth <= room.Depth ? new(axis, scale, ticks, depth) : new(axis, scale, [], 0);
    }
}
