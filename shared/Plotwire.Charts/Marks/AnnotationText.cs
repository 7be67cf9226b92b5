namespace Plotwire.Charts;

/// <summary>The text of an annotation, and the job field that it came from.</summary>
internal sealed record AnnotationText(string Text, SKColor Color, string Field)
{
    /// <summary>Creates the label, without a position.</summary>
    /// <param name="plot">The plot that the label is drawn on.</param>
    /// <param name="shading">The fill behind the label. The label's background matches it.</param>
    public LabelRequest Label(PlotArea plot, SKColor shading = default)
    {
        var style = plot.Page.TickStyle.AsBold;
        var text = style.Shorten(Text, plot.Area.Width * 0.8f);
        var background = shading.Over(plot.Theme.SolidBackground);
        return new LabelRequest(text, style, Contrast.MakeReadable(Color, background), default, TextAlignment.Center)
        {
            Background = background.Fade(0.85),
        };
    }

    /// <summary>Writes at the first free position inside the plot. Reports omitted or shortened text.</summary>
    public LabelRequest? Write(PlotArea plot, params ReadOnlySpan<LabelRequest> candidates)
    {
        foreach (var label in candidates)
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

    /// <summary>All annotations share one subject, so that their warnings suggest the same image size.</summary>
    private void Report(PlotArea plot, bool isLeftOut)
    {
        var omitted = OmittedText.Of($"the text of '{Field}'", isLeftOut);
        plot.Page.Report(omitted with { Subject = "annotations", Advice = "Use fewer or shorter labels." });
    }
}
