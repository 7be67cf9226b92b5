namespace Plotwire.Charts;

/// <summary>
/// The widths of a candle's body and wick: whole pixels, both odd or both even, so the wick is centred.
/// </summary>
internal readonly record struct CandleWidths(float Body, float Wick)
{
    private const float BodyShare = 0.76f;
    private const float MaxBodyWidth = 44;

    public static CandleWidths For(PlotArea plot, double slot)
    {
        var density = plot.Canvas.Density;
        var pixels = plot.X.Length(slot) * density;
        var wick = (int)Math.Clamp(density * plot.Page.Zoom, 1, Math.Max(1, pixels / 4));
        var body = (int)Math.Min(pixels * BodyShare, plot.Page.Units(MaxBodyWidth) * density);
        if ((body - wick) % 2 != 0)
        {
            body += body + 1.4f <= pixels ? 1 : -1;
        }

        return new CandleWidths(Math.Max(body, wick) / density, wick / density);
    }
}
