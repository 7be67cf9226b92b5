namespace Plotwire.Charts;

/// <summary>
/// Maps values to colours: from pale to dark, or from the down colour to the up colour if the values have both signs.
/// </summary>
internal sealed class ColorRamp(Theme theme, Extent extent)
{
    private const double MinMix = 0.07;

    /// <summary>Where the ramp has the pure palette colour. Above this, it blends to the text colour.</summary>
    private const double PureColorAt = 0.72;

    public SKColor ColorOf(double value)
    {
        if (extent is { Min: < 0, Max: > 0 } && !theme.IsMonochrome)
        {
            var neutral = Colors.Mix(theme.SolidBackground, theme.Muted, MinMix);
            return Colors.Mix(neutral, theme.Direction(value), Math.Pow(Math.Abs(value) / extent.Magnitude, 0.8));
        }

        var share = extent.HalfSpan > 0 ? ((value / 2) - (extent.Min / 2)) / extent.HalfSpan : 0.5;
        return share <= PureColorAt
            ? Colors.Mix(theme.SolidBackground, theme.Color(0), double.Lerp(MinMix, 1, share / PureColorAt))
            : Colors.Mix(theme.Color(0), theme.Text, (share - PureColorAt) / (1 - PureColorAt) * 0.55);
    }
}
