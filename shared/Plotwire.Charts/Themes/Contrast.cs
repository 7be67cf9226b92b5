namespace Plotwire.Charts;

/// <summary>The contrast of text against what lies behind it, as WCAG 2 measures it.</summary>
internal static class Contrast
{
    /// <summary>The ratio that WCAG's level AA asks of small text.</summary>
    public const double Readable = 4.5;

    private const int Steps = 25;

    /// <summary>The ratio of two opaque colours, from 1 for equal ones to 21 for black and white.</summary>
    public static double Ratio(SKColor one, SKColor other)
    {
        var (a, b) = (Luminance(one) + 0.05, Luminance(other) + 0.05);
        return Math.Max(a, b) / Math.Min(a, b);
    }

    /// <summary>
    /// Makes a colour opaque, then darkens or lightens it until it is readable against another colour. Either black or
    /// white is readable on every colour, so this always succeeds.
    /// </summary>
    public static SKColor MakeReadable(SKColor color, SKColor against)
    {
        var (seen, shade) = (color.Over(against), color.Over(against));
        var end = Ratio(SKColors.Black, against) > Ratio(SKColors.White, against) ? SKColors.Black : SKColors.White;
        for (var step = 1; step <= Steps && Ratio(shade, against) < Readable; step++)
        {
            shade = Colors.Mix(seen, end, step / (double)Steps);
        }

        return shade;
    }

    private static double Luminance(SKColor color) =>
        (0.2126 * Linear(color.Red)) + (0.7152 * Linear(color.Green)) + (0.0722 * Linear(color.Blue));

    private static double Linear(byte channel) =>
        channel <= 10 ? channel / 255.0 / 12.92 : Math.Pow(((channel / 255.0) + 0.055) / 1.055, 2.4);
}
