namespace Plotwire.Charts;

/// <summary>The quartiles, whiskers and outliers of a Tukey box plot.</summary>
internal sealed record BoxStatistics(double Low, double Q1, double Median, double Q3, double High, double[] Outliers)
{
    private const double WhiskerIqrFactor = 1.5;

    /// <summary>The range of everything that is drawn, including outliers.</summary>
    public Extent FullRange { get; } = Extent.Of(Outliers).With(Low).With(High);

    /// <summary>The summary of a column's finite values, or null if it has none.</summary>
    public static BoxStatistics? Of(RowSelection rows, NumberColumn column)
    {
        var values = DistributionSample.Of("", rows, column).Values;
        if (values.Length == 0)
        {
            return null;
        }

        Array.Sort(values);
        var (q1, q3) = (SortedSearch.Quantile(values, 0.25), SortedSearch.Quantile(values, 0.75));
        var reach = WhiskerIqrFactor * (q3 - q1);
        var (first, end) = (SortedSearch.CountBelow(values, q1 - reach), SortedSearch.CountUpTo(values, q3 + reach));
        return new BoxStatistics(
            Math.Min(q1, values[first]),
            q1,
            SortedSearch.Quantile(values, 0.5),
            q3,
            Math.Max(q3, values[end - 1]),
            [.. values[..first], .. values[end..]]);
    }
}

/// <summary>A box and whiskers for each category that has values.</summary>
/// <param name="boxes">One for each category.</param>
/// <param name="color">The colour.</param>
/// <param name="place">The index of this series within a category, and the number of series.</param>
internal sealed class BoxMark(List<BoxStatistics?> boxes, SKColor color, (int Index, int Count) place) : Mark
{
    private const float MaxBoxWidth = 110;

    public override void Measure(Axis x, Axis y)
    {
        foreach (var box in boxes.OfType<BoxStatistics>())
        {
            y.Include(box.FullRange);
        }
    }

    public override void Draw(PlotArea plot)
    {
        var pitch = Math.Min(plot.X.Length(1) * 0.76f / place.Count, plot.Page.Units(MaxBoxWidth) * 1.2f);
        foreach (var (category, box) in boxes.Index())
        {
            if (box is not null)
            {
                Draw(
                    plot, box, plot.X.Map(category) + ((place.Index - ((place.Count - 1) / 2f)) * pitch), pitch / 1.2f);
            }
        }
    }

    private void Draw(PlotArea plot, BoxStatistics box, float center, float width)
    {
        var canvas = plot.Canvas;
        var line = canvas.Thickness(width > 24 ? 1.5f * plot.Page.Zoom : 1);
        SKRect Part(float breadth, float from, float to)
        {
            // Each part extends the same number of pixels on both sides of the whisker line, so it stays centred.
            var (start, end) = plot.Strip(center, line);
            var side = canvas.Snap(Math.Max(0, breadth - line) / 2);
            return plot.Box(start - side, end + side, from, to);
        }

        SKRect Across(double value, float breadth, float thickness)
        {
            var (from, to) = plot.Strip(plot.Y.Map(value), thickness);
            return Part(breadth, from, to);
        }

        var (top, bottom) = plot.SnappedRange(box.Q1, box.Q3);
        canvas.FillRect(Part(line, plot.Y.Map(box.Low), plot.Y.Map(box.High)), color);
        canvas.FillRect(Across(box.Low, width * 0.4f, line), color);
        canvas.FillRect(Across(box.High, width * 0.4f, line), color);
        canvas.FillRect(Part(width, top, bottom), Colors.Mix(color, plot.Theme.SolidBackground, 0.8));
        canvas.Outline(Part(width, top, bottom), Math.Min(line, bottom - top), color);
        canvas.FillRect(Across(box.Median, width, line * 2), color);

        var middle = plot.Strip(center, line).Start + (line / 2);
        var dots = box.Outliers.Select(value => canvas.Snap(plot.Y.Map(value))).Distinct();
        var radius = Math.Clamp(width / 6, 1.2f, 3 * plot.Page.Zoom);
        canvas.FillDots(
            [.. dots.Select(at => plot.Rotated ? new SKPoint(at, middle) : new SKPoint(middle, at))],
            radius,
            color.Fade(0.7));
    }
}
