namespace Plotwire.Charts;

/// <summary>A line through values at ascending positions, with a gap at each missing value.</summary>
internal sealed class LineMark(ReadOnlyMemory<double> xs, ReadOnlyMemory<double> ys, Pen pen) : Mark
{
    /// <summary>The maximum pixel columns per chart unit. Even enlarged vector output needs no more.</summary>
    public const float MaxDensity = 3;

    /// <summary>A line that crosses the plot's height this many times counts as covering the plot.</summary>
    private const double CoveringCrossings = 400;

    /// <summary>A line longer than this many plot widths is drawn solid: dashes would be noisy and slow.</summary>
    private const float MaxDashedLength = 12;

    public bool Stepped { get; init; }

    /// <summary>The colour of the area between the line and zero, or the axis' end if zero is not on it.</summary>
    public SKColor? Fill { get; init; }

    /// <summary>
    /// Neighbours that lie further apart than this are joined by a faint dashed line, and not filled under.
    /// </summary>
    public double MaxStep { get; init; } = double.PositiveInfinity;

    public bool FillFades { get; init; }

    /// <summary>The extent of the values, where it is already known.</summary>
    public Extent? Range { get; init; }

    /// <summary>Whether each point gets a dot when the points are far enough apart.</summary>
    public bool ShowsPoints { get; init; }

    /// <summary>The point count of the chart's longest line, so that all lines have dots or none has.</summary>
    public int MaxPoints { get; init; }

    /// <summary>
    /// Whether the line is derived, such as an average. Its values never force a log axis to become linear.
    /// </summary>
    public bool IsDerived { get; init; }

    public override void Measure(Axis x, Axis y)
    {
        if (!xs.IsEmpty)
        {
            x.IncludePoints(xs.Span, Extent.Empty.With(xs.Span[0]).With(xs.Span[^1]));
        }

        if (IsDerived)
        {
            y.IncludeValid(ys.Span);
        }
        else
        {
            y.IncludePoints(ys.Span, Range ?? Extent.Of(ys.Span));
        }
    }

    public override double DrawCost(Axis x, Axis y)
    {
        // On a cropped or logarithmic axis, any step may cross the whole plot.
        var isPlain = y is NumberAxis { IsCropped: false, IsLog: false };
        var values = ys.Span;
        var crossings = 0.0;
        for (var i = 1; i < values.Length && crossings < CoveringCrossings; i++)
        {
            var step = Math.Abs((values[i] / 2) - (values[i - 1] / 2));
            crossings += step > 0 ? isPlain ? Math.Min(1, step / y.Extent.HalfSpan) : 1 : 0;
        }

        return (crossings / CoveringCrossings) + (Fill is null ? 0 : FillCost);
    }

    public override void Draw(PlotArea plot)
    {
        var start = 0;
        foreach (var end in TimeGaps.Find(xs.Span, MaxStep))
        {
            DrawBetweenGaps(plot, start..end);
            ReadOnlySpan<SKPoint> ends = [PointAt(end - 1), PointAt(end)];
            if (float.IsFinite(ends[0].Y + ends[1].Y))
            {
                plot.Canvas.Stroke(ends, new Pen(pen.Color.Fade(0.6), Math.Max(1, plot.Page.Zoom), LineDash.Dashed));
            }

            start = end;
        }

        DrawBetweenGaps(plot, start..);

        SKPoint PointAt(int index) =>
            plot.X.CanMap(xs.Span[index]) && plot.Y.CanMap(ys.Span[index])
                ? plot.Point(xs.Span[index], ys.Span[index])
                : new(0, float.NaN);
    }

    private void DrawBetweenGaps(PlotArea plot, Range part)
    {
        var canvas = plot.Canvas;
        var (start, length) = part.GetOffsetAndLength(xs.Length);
        var shown = (start + (plot.X.IsLog ? SortedSearch.CountUpTo(xs.Span[part], 0) : 0))..(start + length);
        var values = plot.Y.IsLog ? AboveZero(ys.Span[shown]) : ys.Span[shown];
        var density = Math.Min(canvas.Density, MaxDensity);
        var line = Polyline.Build(xs.Span[shown], values, plot.X, plot.Y, density, Stepped);
        var floor = plot.Y.Map(Math.Clamp(0, plot.Y.Min, plot.Y.Max));

        // A line with many points is easier to read when it is thin.
        var spacing = plot.Area.Width / Math.Max(1, Math.Max(xs.Length, MaxPoints));
        var width = Math.Max(1, pen.Width * plot.Page.Zoom * (spacing < 0.25f ? 0.55f : spacing < 3.4f ? 0.75f : 1));
        var dash = pen.Dash == LineDash.Solid || line.VerticalLength() > plot.Area.Width * MaxDashedLength
            ? LineDash.Solid
            : pen.Dash;
        for (var i = 0; i < line.SegmentCount; i++)
        {
            var points = line[i];
            if (Fill is { } fill)
            {
                canvas.FillBand(points, [new(points[0].X, floor), new(points[^1].X, floor)], fill, FillFades);
            }

            if (points.Length > 1)
            {
                canvas.Stroke(points, new Pen(pen.Color, width, dash));
            }

            // A value between two gaps has no line to show it.
            if (points.Length == 1 || (ShowsPoints && !Stepped && spacing >= plot.Page.Units(36)))
            {
                canvas.FillDots(points, width * (spacing < 4 ? 1 : 1.75f), pen.Color);
            }
        }
    }

    /// <summary>The values with a gap for each one that a log scale cannot show.</summary>
    private static ReadOnlySpan<double> AboveZero(ReadOnlySpan<double> values) =>
        Extent.Of(values).Min > 0 ? values : Array.ConvertAll(values.ToArray(), y => y > 0 ? y : double.NaN);
}
