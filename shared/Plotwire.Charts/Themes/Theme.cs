namespace Plotwire.Charts;

/// <summary>The colours of a chart.</summary>
internal sealed record Theme
{
    public static Theme Light { get; } = new()
    {
        Background = Rgb(0xFFFFFF),
        Text = Rgb(0x131722),
        Muted = Rgb(0x5F6673),
        Grid = Rgb(0xEEF0F4),
        Up = Rgb(0x089981),
        Down = Rgb(0xF23645),
        Overlays = [0, 1, 4, 7, 6, 8, 9, 5],
        Palette = Rgbs(
            0x2962FF, 0xF58A07, 0x0FA3A3, 0xD6336C, 0x7E57C2, 0x6A9F1E, 0x8D6E63, 0x35B6E8, 0xD9B300, 0x546E7A),
    };

    public static Theme Dark { get; } = new()
    {
        Background = Rgb(0x131722),
        Text = Rgb(0xE8EAF0),
        Muted = Rgb(0x9BA1AE),
        Grid = Rgb(0x222735),
        Up = Rgb(0x22AB94),
        Down = Rgb(0xF7525F),
        Overlays = Light.Overlays,
        Palette = Rgbs(
            0x5B8DFF, 0xFFA733, 0x2EC9C9, 0xF26D9C, 0xAB8AF0, 0x9CCC4F, 0xC4A193, 0x7FD6F7, 0xF2D648, 0x90A4AE),
    };

    /// <summary>Okabe and Ito's palette, with blue and vermilion in place of green and red.</summary>
    public static Theme ColorBlind { get; } = Light with
    {
        Up = Rgb(0x0072B2),
        Down = Rgb(0xD55E00),
        Overlays = [6, 3, 2, 7, 4, 1],
        Palette = Rgbs(0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00, 0x000000, 0x999999),
    };

    /// <summary>Black and grey only. Dash patterns and hollow candles replace colour.</summary>
    public static Theme Print { get; } = new()
    {
        Background = Rgb(0xFFFFFF),
        Text = Rgb(0x000000),
        Muted = Rgb(0x444444),
        Grid = Rgb(0xE8E8E8),
        Up = Rgb(0x555555),
        Down = Rgb(0x000000),
        Palette = Rgbs(0x1A1A1A, 0x777777, 0xADADAD, 0x4A4A4A, 0x939393, 0xC8C8C8),
        IsMonochrome = true,
    };

    public required SKColor Background { get; init; }

    public required SKColor Text { get; init; }

    public required SKColor Muted { get; init; }

    public required SKColor Grid { get; init; }

    public required SKColor Up { get; init; }

    public required SKColor Down { get; init; }

    public required SKColor[] Palette { get; init; }

    /// <summary>The palette indexes of the colours that cannot be confused with the up and down colours.</summary>
    public int[] Overlays { get; init; } = [];

    public bool IsMonochrome { get; init; }

    /// <summary>Whether the palette is the job's list of <c>colors</c>, and not part of a theme.</summary>
    public bool IsPaletteListed { get; init; }

    /// <summary>The background colour made opaque, for shapes that must hide what is behind them.</summary>
    public SKColor SolidBackground => Background.Alpha == 0 ? Colors.TextOn(Text) : Background.WithAlpha(255);

    public SKColor AxisLine => Colors.Mix(Grid, Muted, 0.3);

    /// <summary>Traders expect RSI in purple, which is the fifth colour of the default palettes.</summary>
    public SKColor Oscillator => Color(Palette.Length > 4 && !IsMonochrome ? 4 : 0);

    /// <summary>The colour of a series. After the palette ends, its colours repeat, paler or darker.</summary>
    public SKColor Color(int series)
    {
        var (round, place) = Math.DivRem(series, Palette.Length);
        return Colors.Mix(
            Palette[place], round % 2 == 1 ? SolidBackground : Text, Math.Min(0.7, (round + 1) / 2 * 0.35));
    }

    /// <summary>The colour of a line over candles.</summary>
    public SKColor Overlay(int line) => line < Overlays.Length ? Palette[Overlays[line]] : Color(line);

    /// <summary>The theme with the user's colours, which are used in the user's order.</summary>
    public Theme With(SKColor[] palette) => this with { Palette = palette, Overlays = [] };

    /// <summary>A colour blended about halfway to the background, for secondary marks such as volume.</summary>
    public SKColor Pale(SKColor color) => Colors.Mix(color, SolidBackground, IsMonochrome && color == Up ? 0.68 : 0.5);

    /// <summary>A colour for text on the background: the colour itself, or a shade of it that can be read.</summary>
    public SKColor Readable(SKColor color) => Contrast.MakeReadable(color, SolidBackground);

    public LineDash Dash(int series) => IsMonochrome ? (LineDash)(series % 3) : LineDash.Solid;

    public SKColor Direction(double change) => change < 0 ? Down : Up;

    private static SKColor Rgb(uint rgb) => new(0xFF000000 | rgb);

    private static SKColor[] Rgbs(params uint[] rgbs) => Array.ConvertAll(rgbs, Rgb);
}
