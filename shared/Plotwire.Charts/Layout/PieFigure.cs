namespace Plotwire.Charts;

internal sealed record PieSlice(string Name, double Share, SKColor Color)
{
    public string Percent =>
        Share < 0.0005 ? "<0.1%" : NumberFormat.For(100, 0.1).Trimmed().Write(Share * 100, ColumnUnit.Percent);
}

/// <summary>A pie with each slice named beside it, so that no legend has to be matched up.</summary>
/// <param name="slices">The slices, clockwise.</param>
/// <param name="total">The text in a donut's hole; null for a full pie.</param>
internal sealed class PieFigure(List<PieSlice> slices, string? total) : Figure
{
    private const float HoleRatio = 0.6f;
    private const double ThinSliceShare = 0.03;

    protected override void DrawBody(ChartPage page, SKRect area)
    {
        var style = NameStyle(page);
        var reach = page.Space(30);
        var widest = slices.Max(slice => style.Width(slice.Name) + style.AsBold.Width(slice.Percent)) + page.Units(12);
        var beside = Math.Min(widest, area.Width * 0.3f) + reach;
        var radius = Math.Min((area.Height / 2) - page.Space(18), (area.Width / 2) - beside);
        radius = Math.Max(radius, Math.Min(area.Width, area.Height) / 4);
        if (radius < 1)
        {
            return;
        }

        var center = new SKPoint(MathF.Round(area.MidX), MathF.Round(area.MidY));
        var starts = Starts();
        DrawSlices(page, center, radius, starts);

        var middles = slices.Select((slice, i) => (Slice: slice, Turn: (starts[i] + (slice.Share / 2)) % 1))
            .OrderBy(middle => middle.Turn)
            .ToList();
        WriteNames(page, area, center, radius, middles.FindAll(middle => middle.Turn <= 0.5), side: 1);
        WriteNames(page, area, center, radius, [.. middles.Where(middle => middle.Turn > 0.5).Reverse()], side: -1);

        var large = new TextStyle(MathF.Round(Math.Clamp(radius * 0.2f, 1, page.Units(40))), Bold: true);
        if (total is not null && large.Size >= style.Size && large.Width(total) < radius * HoleRatio * 1.7f)
        {
            page.TryWrite(new LabelRequest(total, large, page.Theme.Text, center, TextAlignment.Center));
        }
    }

    private static TextStyle NameStyle(ChartPage page) => new(page.Units(page.Zoom < 0.9f ? 13 : 15));

    /// <summary>
    /// The start angle of each slice, in turns from the top. If several slices are thin, the pie is rotated to put them
    /// on the right, where their labels can be stacked.
    /// </summary>
    private List<double> Starts()
    {
        var starts = slices.Select((_, i) => slices.Take(i).Sum(slice => slice.Share)).ToList();
        var thinSlices = starts.Where((_, i) => slices[i].Share < ThinSliceShare).ToList();
        var turn = thinSlices.Count < 2 ? 0 : 1.25 - thinSlices[thinSlices.Count / 2];
        return starts.ConvertAll(start => start + turn);
    }

    private void DrawSlices(ChartPage page, SKPoint center, float radius, List<double> starts)
    {
        var (outer, inner) =
            (new SKSize(radius, radius), total is null ? default : new SKSize(radius * HoleRatio, radius * HoleRatio));
        foreach (var (slice, start) in slices.Zip(starts))
        {
            var end = start + slice.Share;
            page.Canvas.FillPolygon(
                [.. Shapes.Arc(center, outer, start, end), .. Shapes.Arc(center, inner, end, start)], slice.Color);
        }

        foreach (var start in slices.Count > 1 ? starts : [])
        {
            page.Canvas.Stroke(
                [Shapes.Towards(center, inner, start), Shapes.Towards(center, outer, start)],
                new Pen(page.Theme.SolidBackground, 1.5f * page.Zoom));
        }
    }

    /// <summary>
    /// Labels the slices on one side from top to bottom, each as close to its slice as the other labels allow.
    /// </summary>
    private static void WriteNames(
        ChartPage page, SKRect area, SKPoint center, float radius, List<(PieSlice Slice, double Turn)> half, int side)
    {
        var (style, gap) = (NameStyle(page), page.Units(5));
        var ring = radius + page.Space(14);
        var row = style.Height + 1;
        var heights = half.ConvertAll(middle => Shapes.Towards(center, new SKSize(ring, ring), middle.Turn).Y);
        for (var i = 0; i < heights.Count; i++)
        {
            heights[i] = Math.Max(heights[i], i > 0 ? heights[i - 1] + row : area.Top + (row / 2));
        }

        for (var i = heights.Count - 1; i >= 0; i--)
        {
            heights[i] = Math.Min(heights[i], i < heights.Count - 1 ? heights[i + 1] - row : area.Bottom - (row / 2));
        }

        foreach (var ((slice, turn), y) in half.Zip(heights))
        {
            var elbow = Shapes.Towards(center, new SKSize(ring, ring), turn);
            var clear = MathF.Sqrt(
                Math.Max(0, (ring * ring) - MathF.Pow(Math.Max(0, Math.Abs(y - center.Y) - (row / 2)), 2)));
            var x = center.X + (side * (Math.Max(clear, Math.Abs(elbow.X - center.X)) + page.Space(14)));
            var percentWidth = style.AsBold.Width(slice.Percent);
            var name = style.Shorten(
                slice.Name, (side > 0 ? area.Right - x : x - area.Left) - percentWidth - (2 * gap));
            var left = side > 0 ? x + gap : x - (2 * gap) - percentWidth - style.Width(name);

            var label = new LabelRequest(name, style, page.Theme.Text, new SKPoint(left, y));
            if (page.TryWrite(label))
            {
                page.TryWrite(
                    label.Moved(style.Width(name) + gap, 0) with { Text = slice.Percent, Style = style.AsBold });
                var rim = Shapes.Towards(center, new SKSize(radius + 2, radius + 2), turn);
                page.Canvas.Stroke(
                    [rim, new SKPoint(elbow.X, (elbow.Y + y) / 2), new SKPoint(x, y)],
                    page.Hairline(page.Theme.AxisLine));
            }
        }
    }
}
