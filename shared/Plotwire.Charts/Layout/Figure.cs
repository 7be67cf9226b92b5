namespace Plotwire.Charts;

/// <summary>
/// A chart that is decided but not yet measured: what it shows and what it says. Making one finds every fault of the
/// job and its data; drawing one cannot fail.
/// </summary>
internal abstract class Figure
{
    private const float LargestCaptionShare = 0.25f;

    /// <summary>The kind of chart, as its alt text calls it.</summary>
    public string Kind { get; set; } = "Chart";

    /// <summary>What the data says, as the rest of that sentence.</summary>
    public string Summary { get; set; } = "";

    public string? Title { get; set; }

    public string? Subtitle { get; set; }

    /// <summary>False where the subtitle says how the data was merged, which a job's own must not hide.</summary>
    public bool SubtitleIsOptional { get; set; } = true;

    public string? Caption { get; set; }

    /// <summary>The figure that a reader looks for first, set opposite the title.</summary>
    public PriceHeadline? Headline { get; set; }

    public List<LegendEntry> Legend { get; } = [];

    public string AltText
    {
        get
        {
            var joint = string.IsNullOrWhiteSpace(Title) ? "of" : $"titled {PlainText.Quote(Title)}:";
            return PlainText.Clean($"{Kind} {joint} {Summary}", longest: 500) + ".";
        }
    }

    /// <summary>Draws the figure, and warns of any text that is missing from it.</summary>
    public void Draw(ChartPage page)
    {
        DrawParts(page);
        page.WarnOfMissingGlyphs();
        var advice = new SizeAdvice(this, page);
        foreach (var loss in page.Losses.TakeWhile(_ => !page.Warnings.IsFull))
        {
            page.Warnings.Add($"{loss.Message} {advice.For(loss)}");
        }
    }

    /// <summary>Draws the header, the caption and the body. It may be called again with another page.</summary>
    public void DrawParts(ChartPage page)
    {
        var margin = Margin(page);
        var area = SKRect.Inflate(page.Bounds, -margin, -MathF.Round(margin * 0.8f));
        area.Top = new ChartHeader(this, page, area).Draw();
        area.Bottom = DrawCaption(page, area);
        DrawBody(page, area);
    }

    protected virtual float Margin(ChartPage page) =>
        Math.Min(page.Space(22), MathF.Floor(Math.Min(page.Bounds.Width, page.Bounds.Height) / 12));

    protected abstract void DrawBody(ChartPage page, SKRect area);

    private float DrawCaption(ChartPage page, SKRect area)
    {
        var style = new TextStyle(page.Units(12));
        var rows = (int)(area.Height * LargestCaptionShare / style.Height);
        var caption = style.Wrap(Caption ?? "", area.Width, rows, splitsWords: true);
        var top = area.Bottom - (style.Height * caption.Lines.Count);
        page.WriteLines(caption, style, page.Theme.Muted, new SKPoint(area.Left, top), "the caption");
        return caption.Lines.Count == 0 ? top : top - page.Space(10);
    }
}

/// <summary>A last price, its change over the chart, and the price that the change is from.</summary>
internal sealed record PriceHeadline(string Value, string Change, SKColor ChangeColor, string Base);
