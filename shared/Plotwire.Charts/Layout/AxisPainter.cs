namespace Plotwire.Charts;

/// <summary>Draws a laid-out <see cref="AxisFigure"/>, back to front, and its labels in order of importance.</summary>
internal sealed class AxisPainter(ChartPage page, AxisFigure figure, AxisLayout layout)
{
    private readonly Canvas canvas = page.Canvas;
    private readonly Theme theme = page.Theme;
    private readonly float gap = AxisLayout.TickGap(page);

    public void Draw()
    {
        foreach (var panel in page.IsLayoutOnly ? [] : layout.Panels)
        {
            DrawGrid(panel);
            DrawMarks(panel);
        }

        foreach (var panel in layout.Panels)
        {
            AxisTags.Write(page, panel, SideLabel(panel, 0, figure.ValuesOnRight));
            WriteLegend(panel);
        }

        WriteBottomAxis();
        foreach (var panel in layout.Panels)
        {
            WriteSideAxis(panel, panel.Side, figure.ValuesOnRight);
            WriteSideAxis(panel, panel.OtherSide, !figure.ValuesOnRight);
            foreach (var (mark, onSecondAxis) in panel.Panel.Marks)
            {
                mark.WriteLabels(PlotOf(panel, onSecondAxis));
            }
        }
    }

    private PlotArea PlotOf(PanelLayout panel, bool onSecondAxis) => figure.Rotated
        ? new PlotArea(page, panel.Area, panel.Side.Scale, layout.Bottom.Scale, Rotated: true)
        : new PlotArea(page, panel.Area, layout.Bottom.Scale, (onSecondAxis ? panel.OtherSide! : panel.Side).Scale);

    private Legend LegendOf(PanelLayout panel) => new(panel.Panel.Legend, page, page.TickStyle);

    private void DrawGrid(PanelLayout panel)
    {
        var (area, grid, edge) = (panel.Area, page.Hairline(theme.Grid), page.Hairline(theme.AxisLine));
        var isLast = ReferenceEquals(panel, layout.Panels[^1]);
        foreach (var tick in layout.Bottom.Ticks)
        {
            var x = layout.Bottom.Scale.Map(tick.Value);
            if (layout.Bottom.Axis.HasGrid)
            {
                canvas.VerticalRule(x, area.Top + edge.Width, area.Bottom, tick.IsBaseline ? edge : grid);
            }

            if (isLast && layout.Bottom.Axis is not CategoryAxis)
            {
                canvas.VerticalRule(x, area.Bottom, area.Bottom + page.Units(4), edge);
            }
        }

        foreach (var tick in panel.Side.Axis.HasGrid ? panel.Side.Ticks : [])
        {
            var y = panel.Side.Scale.Map(tick.Value);
            var strikesLegend = panel.Panel.Legend.Count > 0 && y < area.Top + panel.LegendRoom;
            var left = strikesLegend ? area.Left + LegendOf(panel).Width + gap : area.Left;
            canvas.HorizontalRule(left, area.Right, y, tick.IsBaseline ? edge : grid);
        }

        canvas.HorizontalRule(area.Left, area.Right, area.Bottom + (edge.Width / 2), edge);
    }

    private void DrawMarks(PanelLayout panel)
    {
        // A line or a dot on the very edge keeps its whole width, unless values are cut off there.
        var bleed = panel.Panel.Y is NumberAxis { IsCropped: true } || layout.Panels.Count > 1 ? 0 : page.Units(4);
        canvas.Clip(SKRect.Inflate(panel.Area, figure.Rotated ? bleed : page.Units(4), figure.Rotated ? 0 : bleed));
        foreach (var (mark, onSecondAxis) in panel.Panel.Marks)
        {
            mark.Draw(PlotOf(panel, onSecondAxis));
        }

        canvas.Clip(null);
    }

    private void WriteLegend(PanelLayout panel)
    {
        var (left, top) = (panel.Area.Left, panel.Area.Top);
        if (panel.Panel.Legend.Count > 0)
        {
            LegendOf(panel).Draw(
                new SKRect(left + page.Space(2), top + page.Space(5), panel.Area.Right, top + panel.LegendRoom));
        }
    }

    private void WriteBottomAxis()
    {
        var (axis, plot, style) = (layout.Bottom, layout.PlotArea, page.TickStyle);

        // The outermost labels may take half the margin.
        var sideways = SKRect.Inflate(page.Bounds, -layout.Area.Left / 2, page.Bounds.Height);
        foreach (var tick in axis.Ticks)
        {
            var label = new LabelRequest(
                tick.Text,
                tick.IsMajor ? style.AsBold : style,
                tick.IsMajor ? theme.Text : theme.Muted,
                new SKPoint(
                    axis.Scale.Map(tick.Value), plot.Bottom + gap + (axis.RotatesLabels ? 0 : style.Height / 2)),
                axis.RotatesLabels ? TextAlignment.Right : TextAlignment.Center)
            { Rotated = axis.RotatesLabels };

            if (page.TryWrite(label.Within(sideways)) && tick.SecondLine is { } second)
            {
                page.TryWrite((label.Moved(0, style.Height) with { Text = second }).Within(sideways));
            }
        }

        axis.Names?.WriteBelow(page, axis.Scale, plot.Bottom + gap, sideways);
        AxisTitle.WriteBelow(page, layout);
    }

    private void WriteSideAxis(PanelLayout panel, FittedAxis? axis, bool onRight)
    {
        if (axis is null)
        {
            return;
        }

        var color = axis.Axis.LabelColor is { } own ? theme.Readable(own) : theme.Muted;
        var isLast = ReferenceEquals(panel, layout.Panels[^1]);
        foreach (var tick in axis.Ticks)
        {
            // A label on the line between two panels would seem to belong to both, so it moves above the line. A label
            // that would overlap the first label of the bottom axis also moves up.
            var label = SideLabel(panel, axis.Scale.Map(tick.Value), onRight) with { Text = tick.Text, Color = color };
            var overhang = Math.Max(0, label.Box.Bottom - panel.Area.Bottom - 1);
            if (!(isLast && page.TryWrite(label)))
            {
                page.TryWrite(label.Moved(0, -MathF.Ceiling(overhang)));
            }
        }

        axis.Names?.WriteBeside(page, axis.Scale, SideLabel(panel, 0, onRight));
        AxisTitle.WriteBeside(page, layout, panel, axis, color, onRight);
    }

    private LabelRequest SideLabel(PanelLayout panel, float y, bool onRight) => new(
        "",
        page.TickStyle,
        theme.Muted,
        new SKPoint(onRight ? panel.Area.Right + gap : panel.Area.Left - gap, y),
        onRight ? TextAlignment.Left : TextAlignment.Right);
}
