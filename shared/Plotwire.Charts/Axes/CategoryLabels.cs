namespace Plotwire.Charts;

/// <summary>The name of one category as it is drawn. It has no lines if nothing of it fits.</summary>
internal sealed record CategoryLabel(int Index, WrappedText Text);

/// <summary>The labels of a category axis, fitted to the available space.</summary>
/// <param name="Names">Every category.</param>
/// <param name="Labels">The names that are drawn.</param>
/// <param name="Style">Their font size and weight.</param>
/// <param name="IsPerpendicular">Whether the labels are perpendicular to the axis.</param>
internal sealed record CategoryLabels(
    IReadOnlyList<string> Names, List<CategoryLabel> Labels, TextStyle Style, bool IsPerpendicular)
{
    /// <summary>Whether a reader can infer the names between the labels, as with years.</summary>
    public bool IsSequence { get; init; }

    /// <summary>How far the labels reach from the plot.</summary>
    public float Depth => IsPerpendicular
        ? MathF.Ceiling(Labels.SelectMany(label => label.Text.Lines).Select(WidthOf).DefaultIfEmpty().Max())
        : Style.Height * Labels.Select(label => label.Text.Lines.Count).DefaultIfEmpty().Max();

    /// <summary>Writes the names below a plot, starting at <c>top</c> and inside the bounds.</summary>
    public void WriteBelow(ChartPage page, AxisScale scale, float top, SKRect bounds) => Write(page, label =>
    {
        var first = new LabelRequest(
            "", Style, page.Theme.Muted, new SKPoint(scale.Map(label.Index), top), TextAlignment.Center);
        first = IsPerpendicular
            ? first.Moved(-HalfOfExtraLines(label), 0) with { Align = TextAlignment.Right, Rotated = true }
            : first.Moved(0, Style.Height / 2);
        return first.Lines(label.Text.Lines).ConvertAll(line => line.Within(bounds));
    });

    /// <summary>Writes the names beside a plot. <c>beside</c> is a template label at y = 0.</summary>
    public void WriteBeside(ChartPage page, AxisScale scale, LabelRequest beside) => Write(page, label =>
        (beside with { Style = Style }).Moved(0, scale.Map(label.Index) - HalfOfExtraLines(label))
            .Lines(label.Text.Lines));

    private float WidthOf(string line) => Style.Width(line);

    private float HalfOfExtraLines(CategoryLabel label) => (label.Text.Lines.Count - 1) * Style.Height / 2;

    private void Write(ChartPage page, Func<CategoryLabel, List<LabelRequest>> linesOf)
    {
        var shown = Enumerable.Repeat("", Names.Count).ToArray();
        foreach (var label in Labels)
        {
            if (linesOf(label) is { Count: > 0 } lines && lines.TrueForAll(page.HasRoomFor))
            {
                var isWhole = lines.Count(page.TryWrite) == lines.Count && !label.Text.IsCut;
                shown[label.Index] = isWhole ? Names[label.Index] : PlainText.Ellipsis;
            }
        }

        // In a sequence with at least two labels, the reader can infer the omitted names, so they are not reported.
        var areInferred = IsSequence && shown.Count(text => text.Length > 0) >= 2;
        page.ReportNames(
            "category names", Names, [.. shown.Select((text, i) => areInferred && text.Length == 0 ? Names[i] : text)]);
    }
}
