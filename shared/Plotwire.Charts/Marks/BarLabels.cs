namespace Plotwire.Charts;

/// <summary>
/// The value labels of all bars in a panel. They share one font size. The font and then the precision are reduced until
/// all labels fit. If they never fit, none is written, because labels on only some bars would highlight those.
/// </summary>
/// <param name="series">The labelled series.</param>
/// <param name="areAskedFor">Whether the job asked for the labels, so that leaving one out needs a warning.</param>
internal sealed class BarLabels(List<LabelledBars> series, bool areAskedFor) : Mark
{
    /// <summary>No image has room for more labels than this.</summary>
    private const int MaxLabels = 2000;

    /// <summary>About the width of a digit at the default size. Text cannot be measured before it is drawn.</summary>
    private const float DigitWidth = 7.6f;

    private readonly int count = series.Sum(one => Extent.Of(one.Values).Count);

    public bool Rotated { get; init; }

    public override void Measure(Axis x, Axis y)
    {
        if (count is > 0 and <= MaxLabels && series[0].Bars.Bases.IsEmpty)
        {
            y.ReserveEnds(Rotated ? 8 + (DigitWidth * Labels(0).Max(label => label.Text.Length)) : 24);
        }
    }

    public override void Draw(PlotArea plot)
    {
    }

    public override void WriteLabels(PlotArea plot)
    {
        var written = 0;
        if (count is > 0 and <= MaxLabels && Fit(plot) is var (labels, style))
        {
            written = labels.Count(label => label.Bars.TryLabel(plot, label.Bar, label.Text, style));
        }

        if (areAskedFor && written < count)
        {
            plot.Page.Report(OmittedText.OfValues(count - written, count));
        }
    }

    private (List<BarLabel> Labels, TextStyle Style)? Fit(PlotArea plot)
    {
        var room = series[0].Bars.RoomForLabel(plot);
        var steps = plot.Rotated ? 1 : series.Max(one => one.Formats.Count);
        for (var shortening = 0; shortening < steps; shortening++)
        {
            var labels = Labels(shortening);
            foreach (var style in plot.Page.ShrinkingStyles)
            {
                if (plot.Rotated ? style.Height <= room : labels.TrueForAll(label => style.Width(label.Text) <= room))
                {
                    return (labels, style);
                }
            }
        }

        return null;
    }

    private List<BarLabel> Labels(int shortening) =>
    [
        .. from one in series
           let format = one.Formats[Math.Min(shortening, one.Formats.Count - 1)]
           from bar in Enumerable.Range(0, one.Values.Length)
           where double.IsFinite(one.Values[bar])
           select new BarLabel(one.Bars, bar, format.Write(one.Values[bar])),
    ];

    private sealed record BarLabel(BarMark Bars, int Bar, string Text);
}

/// <summary>Bars and the values to write on them. A bar with a missing value has no label.</summary>
internal sealed record LabelledBars(BarMark Bars, double[] Values, ValueFormat Format)
{
    /// <summary>The format, followed by increasingly short formats.</summary>
    public List<ValueFormat> Formats => field ??= [.. Format.AndShorter()];
}
