namespace Plotwire.Charts;

/// <summary>The words of an annotation, and the field of the job that gave them.</summary>
internal sealed record AnnotationText(string Text, SKColor Color, string Field)
{
    /// <summary>The label, not yet in its place.</summary>
    /// <param name="plot">The plot that it will stand on.</param>
    /// <param name="shading">A fill that lies behind the label, which its plate then matches.</param>
    public LabelRequest Label(PlotArea plot, SKColor shading = default)
    {
        var style = plot.Page.TickStyle.Strong;
        var text = style.Shorten(Text, plot.Area.Width * 0.8f);
        var plate = shading.Over(plot.Theme.Paper);
        return new LabelRequest(text, style, Contrast.Raise(Color, plate), default, TextAlignment.Center) { Plate = plate.Fade(0.85) };
    }

    /// <summary>Writes the first placing that has room inside the plot, and reports any text that is lost.</summary>
    public LabelRequest? Write(PlotArea plot, params ReadOnlySpan<LabelRequest> placings)
    {
        foreach (var label in placings)
        {
            if (plot.Area.Contains(label.Box) && plot.Page.TryWrite(label))
            {
                if (label.Text != Text)
                {
                    Report(plot, isLeftOut: false);
                }

                return label;
            }
        }

        Report(plot, isLeftOut: true);
        return null;
    }

    /// <summary>All annotations are one subject, so that one size is advised for all of them.</summary>
    private void Report(PlotArea plot, bool isLeftOut)
    {
        var loss = OmittedText.Of($"the text of '{Field}'", isLeftOut);
        plot.Page.Report(loss with { Subject = "annotations", Remedy = "Use fewer or shorter labels." });
    }
}
