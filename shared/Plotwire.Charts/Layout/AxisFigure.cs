namespace Plotwire.Charts;

/// <summary>A chart of marks on axes: one main panel, and any number below it.</summary>
internal sealed class AxisFigure : Figure
{
    public AxisFigure(Axis x, Axis y)
    {
        X = x;
        Panels = [new Panel(x, y)];
    }

    public Axis X { get; }

    public List<Panel> Panels { get; }

    public Panel Main => Panels[0];

    /// <summary>Whether x runs down the side and y along the bottom, as for horizontal bars. One panel only.</summary>
    public bool Rotated { get; init; }

    /// <summary>Whether the y axis is on the right, where traders expect prices, beside the newest bar.</summary>
    public bool ValuesOnRight { get; init; }

    /// <summary>The data's lowest and highest value at an x, for annotations that give no y.</summary>
    public Func<double, Extent>? ValuesAt { get; set; }

    public Panel AddPanel(Axis y, float weight)
    {
        Panels.Add(new Panel(X, y) { Weight = weight });
        return Panels[^1];
    }

    protected override void DrawBody(ChartPage page, SKRect area)
    {
        if (area.Width >= 4 && area.Height >= 4)
        {
            new AxisPainter(page, this, AxisLayout.Fit(page, this, area)).Draw();
        }
        else
        {
            page.Report(OmittedText.Of("the plot", isLeftOut: true));
        }
    }
}
