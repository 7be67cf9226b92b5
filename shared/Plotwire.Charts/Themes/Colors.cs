using System.Globalization;

namespace Plotwire.Charts;

/// <summary>Reads and mixes colours.</summary>
internal static class Colors
{
    /// <summary>Reads a colour as CSS writes it: a hex code, <c>rgb()</c>, <c>rgba()</c> or a name.</summary>
    public static SKColor Read(JobOption option)
    {
        var text = NameMatcher.Fold(option.Text());
        return Hex(text.TrimStart('#')) ?? Function(text) ?? Named(text)
            ?? throw option.Invalid("a colour such as \"#2962ff\", \"rgb(41, 98, 255)\" or \"teal\"");
    }

    public static SKColor Mix(SKColor from, SKColor to, double share)
    {
        byte Channel(byte a, byte b) => (byte)Math.Round(a + ((b - a) * share));
        return new SKColor(
            Channel(from.Red, to.Red), Channel(from.Green, to.Green), Channel(from.Blue, to.Blue), from.Alpha);
    }

    public static SKColor Fade(this SKColor color, double opacity) => color.WithAlpha((byte)(color.Alpha * opacity));

    public static bool IsDark(SKColor color) =>
        (0.299 * color.Red) + (0.587 * color.Green) + (0.114 * color.Blue) < 150;

    /// <summary>The colour of text that can be read on an opaque fill.</summary>
    public static SKColor TextOn(SKColor fill) => Contrast.Ratio(SKColors.White, fill) >= Contrast.Readable
        ? SKColors.White
        : Contrast.MakeReadable(new SKColor(0xFF131722), fill);

    /// <summary>The opaque colour that is seen where a colour, which may be translucent, covers another.</summary>
    public static SKColor Over(this SKColor color, SKColor behind) =>
        Mix(behind.WithAlpha(255), color, color.Alpha / 255.0);

    private static SKColor? Hex(string digits)
    {
        if (digits.Length is 3 or 4)
        {
            digits = string.Concat(digits.Select(digit => new string(digit, 2)));
        }

        return digits.Length is 6 or 8
            && uint.TryParse(digits.PadRight(8, 'f'), NumberStyles.AllowHexSpecifier, null, out var rgba)
                ? new SKColor(uint.RotateRight(rgba, 8))
                : null;
    }

    private static SKColor? Function(string text)
    {
        if (text.Split('(', ')') is not ["rgb" or "rgba", var inside, ""])
        {
            return null;
        }

        var parts = Array.ConvertAll(
            inside.Split(','),
            part => double.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : -1);
        var alpha = parts.Length == 4 ? parts[3] : 1;
        return parts.Length is 3 or 4 && parts.All(part => part is >= 0 and <= 255) && alpha <= 1
            ? new SKColor((byte)parts[0], (byte)parts[1], (byte)parts[2], (byte)Math.Round(alpha * 255))
            : null;
    }

    private static SKColor? Named(string name) =>
        System.Drawing.Color.FromName(name.Replace("grey", "gray", StringComparison.Ordinal))
            is { IsKnownColor: true, IsSystemColor: false } color
            ? new SKColor((uint)color.ToArgb())
            : null;
}
