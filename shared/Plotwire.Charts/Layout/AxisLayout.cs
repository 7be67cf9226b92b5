namespace Plotwire.Charts;

/// <summary>A panel with its place on the page and its axes fitted to it.</summary>
internal sealed record PanelLayout(Panel Panel, SKRect Area, FittedAxis Side, FittedAxis? OtherSide)
{
    /// <summary>The height that the panel's legend takes at its top.</summary>
    public float LegendRoom { get; init; }
}

/// <summary>Divides an area between the panels and the labels around them.</summary>
internal sealed record AxisLayout(SKRect Area, IReadOnlyList<PanelLayout> Panels, FittedAxis Bottom)
{
    private const float MaxGutterShare = 0.42f;
    private const float MaxBottomShare = 0.36f;
    private const float MaxLegendShare = 0.5f;

    public SKRect PlotArea => Panels[0].Area with { Bottom = Panels[^1].Area.Bottom };

    /// <summary>The space between a plot's edge and its tick labels.</summary>
    public static float TickGap(ChartPage page) => page.Units(8);

    public static AxisLayout Fit(ChartPage page, AxisFigure figure, SKRect area)
    {
        // The height of the bottom labels and the width of the side labels depend on each other. Two passes are enough.
        var depth = page.TickStyle.Height;
        var layout = Fit(page, figure, area, depth, deepest: area.Height * MaxBottomShare);
        return layout.Bottom.Depth <= depth
            ? layout
            : Fit(page, figure, area, layout.Bottom.Depth, deepest: layout.Bottom.Depth);
    }

    private static AxisLayout Fit(ChartPage page, AxisFigure figure, SKRect area, float depth, float deepest)
    {
        var bottomAxis = figure.Rotated ? figure.Main.Y : figure.X;
        var bottomSpace = TickGap(page) + depth + AxisTitle.Of(page, bottomAxis, area.Width, area.Height).Depth;
        var height = area.Height - (bottomSpace > area.Height * 0.65f ? 0 : MathF.Ceiling(bottomSpace));
        var panels = StackPanels(page, figure, area with { Bottom = area.Top + height });

        var side = Gutter(page, area, panels, panel => panel.Side);
        var otherSide = Gutter(page, area, panels, panel => panel.OtherSide);
        var left = area.Left + (figure.ValuesOnRight ? otherSide : side);
        var right = area.Right - (figure.ValuesOnRight ? side : otherSide);

        return new AxisLayout(
            area,
            panels.ConvertAll(panel => panel with { Area = panel.Area with { Left = left, Right = right } }),
            bottomAxis.Fit(new AxisSpace(page, left, right, deepest, IsHorizontal: true)));
    }

    private static List<PanelLayout> StackPanels(ChartPage page, AxisFigure figure, SKRect area)
    {
        var widest = (area.Width * (figure.Main.Y2 is null ? MaxGutterShare : 0.3f)) - TickGap(page);
        var panels = new List<PanelLayout>();
        var above = 0f;
        var heights = Heights(page, figure.Panels, area.Height);
        foreach (var panel in figure.Panels)
        {
            var height = heights[panels.Count];
            var top = MathF.Round(area.Top + above);
            above += height;
            var bottom = MathF.Round(area.Top + above);

            var legendRoom = LegendRoom(page, panel, area.Width, height);
            var headroom = Math.Min(legendRoom, height * MaxLegendShare);
            var room = new AxisSpace(page, bottom, top, widest, IsHorizontal: false) { Headroom = headroom };
            var side = (figure.Rotated ? figure.X : panel.Y).Fit(room);
            var otherSide = panel.Y2?.FitBeside(side, room);
            panels.Add(new PanelLayout(panel, area with { Top = top, Bottom = bottom }, side, otherSide)
            {
                LegendRoom = legendRoom,
            });
        }

        return panels;
    }

    private static float LegendRowRoom(ChartPage page) => page.TickStyle.Height + page.Space(6);

    /// <summary>The height for a panel's legend: one row, and more rows while they leave half of the panel.</summary>
    private static float LegendRoom(ChartPage page, Panel panel, float width, float height)
    {
        if (panel.Legend.Count == 0)
        {
            return 0;
        }

        // The side labels are not measured yet, so a typical width is reserved for them.
        var gutters = page.Units(panel.Y2 is null ? 80 : 160);
        var wanted = new Legend(panel.Legend, page, page.TickStyle).HeightIn(width - gutters) + page.Space(6);
        return Math.Min(height, Math.Max(LegendRowRoom(page), Math.Min(wanted, height * MaxLegendShare)));
    }

    /// <summary>
    /// Panel heights by weight. Lower panels get a minimum height for their legends if the main panel has enough space.
    /// </summary>
    private static float[] Heights(ChartPage page, List<Panel> panels, float height)
    {
        var perWeight = height / panels.Sum(panel => panel.Weight);
        var least = Math.Min(LegendRowRoom(page) * 2, height * 0.55f / Math.Max(1, panels.Count - 1));
        var heights = new float[panels.Count];
        heights[0] = height;
        for (var i = 1; i < heights.Length; i++)
        {
            heights[i] = Math.Max(least, panels[i].Weight * perWeight);
            heights[0] -= heights[i];
        }

        return heights;
    }

    private static float Gutter(
        ChartPage page, SKRect area, List<PanelLayout> panels, Func<PanelLayout, FittedAxis?> axisOf)
    {
        var (labels, title) = (0f, 0f);
        foreach (var panel in panels)
        {
            if (axisOf(panel) is { } axis)
            {
                labels = Math.Max(labels, axis.Depth);
                title = Math.Max(title, AxisTitle.Of(page, axis.Axis, panel.Area.Height, area.Width).Depth);
                foreach (var tag in panel.Panel.Tags)
                {
                    labels = Math.Max(
                        labels, page.TickStyle.AsBold.Width(tag.Text) + LabelRequest.BackgroundMargin(page.TickStyle));
                }
            }
        }

        var gutter = MathF.Ceiling(labels > 0 ? labels + TickGap(page) + title : title);
        return Math.Min(gutter, MathF.Floor(area.Width * (panels[0].OtherSide is null ? 0.6f : 0.4f)));
    }
}
