namespace Plotwire.Charts;

/// <summary>Reads a job's theme: a named theme, with optional colour overrides.</summary>
internal static class ThemeReader
{
    private const int MaxColors = 256;

    public static IReadOnlyList<NamedTheme> All { get; } =
    [
        new(Theme.Light, "light", "default", "white"),
        new(Theme.Dark, "dark", "night", "black"),
        new(Theme.ColorBlind, "colorblind", "colourblind", "colorblind_safe", "colourblind_safe"),
        new(Theme.Print, "print", "mono", "monochrome", "grayscale", "greyscale"),
    ];

    public static Theme Read(OptionReader job)
    {
        var named = job.Find("theme", "style");
        var theme = named is { IsObject: false } name ? Named(name) : null;
        if (named is { IsObject: true } own)
        {
            theme = Customize(theme, own.Fields());
        }

        if (job.Find("colors", "colours", "palette", "color", "colour") is { } colors)
        {
            theme = colors.IsObject
                ? Customize(theme, colors.Fields())
                : (theme ?? Theme.Light).With(Palette(colors)) with { IsPaletteListed = true };
        }

        theme ??= Theme.Light;
        theme = WithReadableText(theme, job.Warnings);
        var redIsUp = job.Find("red_is_up", "red_up")?.Flag() ?? false;
        return redIsUp ? theme with { Up = theme.Down, Down = theme.Up } : theme;
    }

    /// <summary>Keeps a text colour that the job chose, but warns if it is hard to read.</summary>
    private static Theme WithReadableText(Theme theme, WarningList warnings)
    {
        var ratio = Contrast.Ratio(theme.Text.Over(theme.SolidBackground), theme.SolidBackground);
        if (ratio >= Contrast.Readable)
        {
            return theme with { Muted = theme.Readable(theme.Muted) };
        }

        warnings.Add(FormattableString.Invariant(
            $"The theme's 'text' is hard to read on its background: the contrast is {Math.Floor(ratio * 10) / 10} to 1")
            + ", and small text needs 4.5 to 1. Choose another 'text', or leave it out.");
        return theme with { Muted = theme.Text };
    }

    private static Theme Named(JobOption name) => All.FirstOrDefault(named => name.Is(named.Names))?.Theme
        ?? throw name.Invalid($"{string.Join(", ", All.Select(named => named.Names[0]))} or an object of colours");

    private static Theme Customize(Theme? theme, OptionReader fields)
    {
        SKColor? Color(params ReadOnlySpan<string> names) =>
            fields.Find(names) is { } color ? Colors.Read(color) : null;

        var background = Color("background", "bg", "background_color");
        var solid = background is { Alpha: > 0 } ? background : null;
        theme = fields.Find("base", "name", "extends") is { } name
            ? Named(name)
            : theme ?? (solid is { } paper && Colors.IsDark(paper) ? Theme.Dark : Theme.Light);

        // The grid and label colours are derived from a custom background or text colour, so one colour is enough.
        var text = Color("text", "foreground", "text_color");
        var textColor =
            text ?? (solid is { } behind ? Contrast.MakeReadable(theme.Text, behind.WithAlpha(255)) : theme.Text);
        SKColor Between(SKColor usual, double share) => solid is null && text is null
            ? usual
            : Colors.Mix((solid ?? theme.SolidBackground).WithAlpha(255), textColor, share);

        var custom = theme with
        {
            Background = background ?? theme.Background,
            Text = textColor,
            Muted = Between(theme.Muted, 0.68),
            Grid = Color("grid", "grid_color") ?? Between(theme.Grid, 0.08),
            Up = Color("up", "up_color") ?? theme.Up,
            Down = Color("down", "down_color") ?? theme.Down,
        };
        var palette = fields.Find("palette", "series", "colors", "colours");
        return palette is { } list ? custom.With(Palette(list)) : custom;
    }

    private static SKColor[] Palette(JobOption option) =>
        option.Items(MaxColors, "colours") is { Count: > 0 } items
            ? [.. items.Select(Colors.Read)]
            : throw option.Invalid("at least one colour");

    /// <summary>A theme with its documented name, followed by its aliases.</summary>
    public sealed record NamedTheme(Theme Theme, params string[] Names);
}
