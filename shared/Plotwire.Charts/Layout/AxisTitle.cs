namespace Plotwire.Charts;

/// <summary>The title of an axis, wrapped onto as many lines as it needs and the space allows.</summary>
/// <param name="Text">The lines.</param>
/// <param name="Depth">The depth that the title takes, with the space between it and the labels.</param>
internal sealed record AxisTitle(WrappedText Text, float Depth)
{
    private const int MaxLines = 3;
    private const float MaxShare = 0.25f;

    /// <summary>Wraps a title to the length of its axis, using at most a fixed fraction of the depth.</summary>
    public static AxisTitle Of(ChartPage page, Axis axis, float length, float depth)
    {
        var (style, gap) = (page.BodyStyle, page.Space(8));
        var rows = Math.Min(MaxLines, (int)(((depth * MaxShare) - gap) / style.Height));
        var text = style.Wrap(axis.Title ?? "", length, rows);
        return new AxisTitle(text, text.Lines.Count == 0 ? 0 : (text.Lines.Count * style.Height) + gap);
    }

    public static void WriteBelow(ChartPage page, AxisLayout layout)
    {
        var (style, axis, area) = (page.BodyStyle, layout.Bottom, layout.Area);
        var text = Of(page, axis.Axis, area.Width, area.Height).Text;
        var half = text.Lines.Select(line => style.Width(line)).DefaultIfEmpty().Max() / 2;
        var middle = new SKPoint(
            Math.Max(area.Left + half, Math.Min(layout.PlotArea.MidX, area.Right - half)),
            area.Bottom - (style.Height * (text.Lines.Count - 0.5f)));
        var isClear = middle.Y > layout.PlotArea.Bottom + AxisLayout.TickGap(page) + axis.Depth;
        var first = new LabelRequest("", style, page.Theme.Muted, middle, TextAlignment.Center);
        Write(page, axis.Axis, text, first, isClear);
    }

    public static void WriteBeside(
        ChartPage page, AxisLayout layout, PanelLayout panel, FittedAxis axis, SKColor color, bool onRight)
    {
        var (style, area) = (page.BodyStyle, layout.Area);
        var text = Of(page, axis.Axis, panel.Area.Height, area.Width).Text;
        var innermost = style.Height * (text.Lines.Count - 0.5f);
        var gutter = onRight ? area.Right - panel.Area.Right : panel.Area.Left - area.Left;
        var middle = new SKPoint(onRight ? area.Right - innermost : area.Left + (style.Height / 2), panel.Area.MidY);
        var first = new LabelRequest("", style, color, middle, TextAlignment.Center) { Rotated = true };
        Write(page, axis.Axis, text, first, isClear: gutter - innermost > axis.Depth + AxisLayout.TickGap(page));
    }

    private static void Write(ChartPage page, Axis axis, WrappedText text, LabelRequest first, bool isClear)
    {
        if (!string.IsNullOrWhiteSpace(axis.Title))
        {
            var subject = $"the axis title {PlainText.Quote(axis.Title)}";
            page.WriteLines(isClear ? text : new WrappedText([], IsCut: true), first, subject);
        }
    }
}
