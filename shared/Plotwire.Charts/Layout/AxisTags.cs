namespace Plotwire.Charts;

/// <summary>Draws the value tags on a panel's axis. Overlapping tags move apart and keep their order.</summary>
internal static class AxisTags
{
    /// <summary>The maximum distance between a tag and its value, in tag heights.</summary>
    private const float MaxOffset = 2.5f;

    /// <summary>With at least this contrast to white, a tag is darkened for white text. Others get dark text.</summary>
    private const double MinContrastForWhite = 3;

    /// <param name="page">The page.</param>
    /// <param name="panel">The panel whose tags are written.</param>
    /// <param name="beside">A template label beside the axis, at y = 0.</param>
    public static void Write(ChartPage page, PanelLayout panel, LabelRequest beside)
    {
        var scale = panel.Side.Scale;
        var tags = panel.Panel.Tags.Where(tag => scale.Contains(tag.Value))
            .DistinctBy(tag => (tag.Value, tag.IsOptional ? tag.Color : default))
            .ToList();
        if (tags.Count == 0)
        {
            return;
        }

        var blank = beside with { Style = page.TickStyle.AsBold, Background = page.Theme.SolidBackground };
        var height = blank.Bounds.Height;
        var column = new LabelColumn(
            height, Math.Max(0, panel.Area.Top - (height / 2)), panel.Area.Bottom + (height / 2), height * MaxOffset);
        var middles = column.Place(tags.ConvertAll(tag => scale.Map(tag.Value)));

        var lost = new List<string>();
        foreach (var (tag, middle) in tags.Zip(middles))
        {
            var background = Contrast.Ratio(SKColors.White, tag.Color) >= MinContrastForWhite
                ? Contrast.MakeReadable(tag.Color, SKColors.White)
                : tag.Color;
            var label = blank with { Text = tag.Text, Color = Colors.TextOn(background), Background = background };
            if (!(middle is { } y && page.TryWrite(label.Moved(0, y))) && !tag.IsOptional)
            {
                lost.Add(tag.Text);
            }
        }

        if (lost.Count > 0)
        {
            var message = $"There is no room to mark {PlainText.List(lost, lost.Count)} on the axis.";
            page.Report(new OmittedText("tags", IsLeftOut: true, message, "Use fewer lines, or space them out."));
        }
    }
}
