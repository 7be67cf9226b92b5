namespace Plotwire.Charts;

/// <summary>A chart axis. Marks extend its range, and then it is fitted to the available space.</summary>
internal abstract class Axis
{
    public string? Title { get; set; }

    public bool HasGrid { get; set; } = true;

    /// <summary>On a chart with two y axes, the label colour shows which series uses this axis.</summary>
    public SKColor? LabelColor { get; set; }

    /// <summary>The range of values that the axis must show.</summary>
    public Extent Extent { get; private set; } = Extent.Empty;

    public void Include(Extent values) => Extent = Extent.With(values);

    public void Include(double value) => Extent = Extent.With(value);

    /// <summary>Extends the range to the values that this axis can show, and ignores the others.</summary>
    public virtual void IncludeValid(ReadOnlySpan<double> values) => Include(Extent.Of(values));

    /// <summary>Extends the range to points whose extent is known. A log scale skips points at zero.</summary>
    public virtual void IncludePoints(ReadOnlySpan<double> values, Extent extent) => Include(extent);

    /// <summary>Reserves free space at both ends. The length is given for the default image size.</summary>
    public virtual void ReserveEnds(float length)
    {
    }

    public abstract FittedAxis Fit(AxisSpace room);

    /// <summary>
    /// Converts an annotation's coordinate to an axis value. At the end of a range, the whole day or category is
    /// included.
    /// </summary>
    public abstract double Locate(AnnotationCoordinate coordinate, RangeEnd end = RangeEnd.None);

    /// <summary>Makes part of an annotation visible, or returns false if it lies outside the data.</summary>
    public virtual bool TryShow(double from, double to) => to >= Extent.Min && from <= Extent.Max;

    public bool TryShow(double value) => TryShow(value, value);

    public bool Contains(AnnotationCoordinate coordinate) =>
        Locate(coordinate) is var value && value >= Extent.Min && value <= Extent.Max;
}

internal enum RangeEnd
{
    Start = -1,
    None = 0,
    End = 1,
}

/// <summary>
/// The space for an axis: the coordinates of its low and high ends, and the maximum depth of its labels.
/// </summary>
internal readonly record struct AxisSpace(ChartPage Page, float From, float To, float Depth, bool IsHorizontal)
{
    /// <summary>The space at the high end that is reserved for a panel's legend.</summary>
    public float Headroom { get; init; }

    public float Length => Math.Abs(To - From);

    public TextStyle Style => Page.TickStyle;
}

/// <summary>A labelled position on an axis.</summary>
internal sealed record AxisTick(double Value, string Text)
{
    /// <summary>Whether the tick starts a larger unit, such as a year on an axis of months.</summary>
    public bool IsMajor { get; init; }

    /// <summary>Whether this is the zero tick of an axis with both negative and positive values.</summary>
    public bool IsBaseline { get; init; }

    public string? SecondLine { get; init; }
}

/// <summary>An axis after layout. Its depth is how far its labels extend from the plot.</summary>
internal sealed record FittedAxis(
    Axis Axis, AxisScale Scale, IReadOnlyList<AxisTick> Ticks, float Depth, bool RotatesLabels = false)
{
    /// <summary>The labels of a category axis, which are drawn instead of ticks.</summary>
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
