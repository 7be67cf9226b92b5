namespace Plotwire.Charts;

/// <summary>Draws the title, headline, subtitle and legend in a limited area at the top of the image.</summary>
internal sealed class ChartHeader(Figure figure, ChartPage page, SKRect area)
{
    private const float MaxShare = 0.42f;
    private const int MaxTitleLines = 3;

    private readonly float limit = area.Top + (area.Height * MaxShare);
    private readonly Legend legend = new(figure.Legend, page, page.BodyStyle);
    private float top = area.Top;

    /// <summary>Draws the header, and returns the y coordinate at which the plot may begin.</summary>
    public float Draw()
    {
        // A long title or subtitle must not use the space that the legend needs.
        var legendRoom = figure.Legend.Count == 0
            ? 0
            : Math.Min(legend.HeightIn(area.Width) + page.Space(5), (limit - top) / 2);
        var subtitleRoom = string.IsNullOrWhiteSpace(figure.Subtitle) ? 0 : page.BodyStyle.Height + page.Space(4);
        DrawTitle(LinesOf(page.TitleStyle, keptFree: legendRoom + subtitleRoom));
        DrawLegend(DrawSubtitle(LinesOf(page.BodyStyle, keptFree: legendRoom)));
        return top == area.Top ? top : top + page.Space(10);
    }

    /// <summary>The number of lines that fit. The first line may use space reserved for later parts.</summary>
    private int LinesOf(TextStyle style, float keptFree) =>
        limit - top < style.Height ? 0 : Math.Max(1, (int)((limit - top - keptFree) / style.Height));

    private void DrawTitle(int rows)
    {
        var (style, text) = (page.TitleStyle, figure.Title ?? "");
        rows = Math.Min(rows, MaxTitleLines);
        var title = figure.Headline is { } headline
            ? DrawHeadline(headline, text, rows) ?? DrawHeadline(headline with { Base = "" }, text, rows)
            : null;
        if (title is null && figure.Headline is not null)
        {
            page.Report(OmittedText.Of("the last price beside the title", isLeftOut: true));
        }

        var hasHeadline = title is not null;
        title ??= style.Wrap(text, area.Width, rows, splitsWords: true);
        page.WriteLines(title, style, page.Theme.Text, new SKPoint(area.Left, top), "the title");

        top += style.Height * Math.Max(title.Lines.Count, hasHeadline ? 1 : 0);
        top += top > area.Top ? page.Space(4) : 0;
    }

    /// <summary>
    /// Draws the headline opposite the title, or in its place if there is none. Returns the title as it fits beside
    /// the headline, or null if the headline has no room.
    /// </summary>
    private WrappedText? DrawHeadline(PriceHeadline headline, string title, int rows)
    {
        var (large, gap) = (page.TitleStyle, page.Units(8));
        var medium = new TextStyle(MathF.Round(large.Size * 0.75f), Bold: true);
        (string Text, TextStyle Style, SKColor Color)[] parts =
        [
            (headline.Value, large, page.Theme.Text),
            (headline.Change, medium, page.Theme.Readable(headline.ChangeColor)),
            (headline.Base, page.BodyStyle, page.Theme.Muted),
        ];
        var width = parts.Where(part => part.Text.Length > 0).Sum(part => part.Style.Width(part.Text) + gap) - gap;
        var beside = large.Wrap(title, area.Width - width - page.Units(16), rows);
        if (rows == 0 || width > area.Width || beside.IsCut)
        {
            return null;
        }

        // All parts share the title's baseline.
        var left = beside.Lines.Count == 0 ? area.Left : area.Right - width;
        foreach (var (text, style, color) in parts)
        {
            var middle = top + large.Ascent - style.Ascent + (style.Height / 2);
            page.TryWrite(new LabelRequest(text, style, color, new SKPoint(left, middle)));
            left += style.Width(text) + gap;
        }

        return beside;
    }

    /// <summary>Returns the width of the subtitle if it is one line, or else 0.</summary>
    private float DrawSubtitle(int rows)
    {
        var style = page.BodyStyle;
        var subtitle = style.Wrap(figure.Subtitle ?? "", area.Width, rows, splitsWords: true);
        page.WriteLines(subtitle, style, page.Theme.Muted, new SKPoint(area.Left, top), "the subtitle");
        top += style.Height * subtitle.Lines.Count;
        return subtitle.Lines is [var only] ? style.Width(only) : 0;
    }

    private void DrawLegend(float subtitleWidth)
    {
        if (figure.Legend.Count == 0)
        {
            return;
        }

        if (subtitleWidth > 0 && subtitleWidth + page.Units(24) + legend.Width <= area.Width)
        {
            legend.Draw(new SKRect(area.Right - legend.Width, top - page.BodyStyle.Height, area.Right, top));
            return;
        }

        var gap = top > area.Top ? page.Space(5) : 0;
        var height = legend.Draw(area with { Top = top + gap, Bottom = limit });
        top += height > 0 ? gap + height : 0;
    }
}
