namespace Plotwire.Charts;

/// <summary>
/// The sheet that a figure is drawn on. All text goes through <see cref="TryWrite"/>, which refuses a label that would
/// leave the image or touch an earlier one. So whatever matters most is written first.
/// </summary>
internal sealed class ChartPage(Canvas canvas, ImageSize size, Theme theme, WarningList warnings)
{
    private readonly List<SKRect> taken = [];
    private readonly List<int> missingCharacters = [];
    private readonly List<OmittedText> losses = [];

    public ImageSize Size => size;

    /// <summary>Whether the page only tries a layout, so that the marks need not be drawn.</summary>
    public bool IsTrial => canvas is BlankCanvas;

    /// <summary>The text that had no room.</summary>
    public IReadOnlyList<OmittedText> Losses => losses;

    public Canvas Canvas => canvas;

    public Theme Theme => theme;

    public WarningList Warnings => warnings;

    public SKRect Bounds { get; } = SKRect.Create(size.Width, size.Height);

    public float Zoom { get; } = size.Zoom;

    public TextStyle TitleStyle => new(Units(Zoom < 1 ? 22 * Zoom : 22), Bold: true);

    public TextStyle BodyStyle => new(Units(14));

    public TextStyle TickStyle => new(Units(13));

    /// <summary>The smallest type that names are set in before any of them is shortened or left out.</summary>
    public TextStyle SmallestStyle => new(Math.Max(10, Units(10)));

    /// <summary>The sizes of type that labels may have, from that of ticks down to the smallest.</summary>
    public IEnumerable<TextStyle> ShrinkingStyles => Enumerable
        .Range(0, Math.Max(0, (int)(TickStyle.Size - SmallestStyle.Size)) + 1)
        .Select(less => new TextStyle(TickStyle.Size - less));

    /// <summary>A length given for the default size, as a whole number at this one.</summary>
    public float Units(float length) => MathF.Round(length * Zoom);

    /// <summary>Like <see cref="Units"/> for empty space, which a small chart gives up faster than type.</summary>
    public float Space(float length) => MathF.Round(length * (Zoom < 1 ? Zoom * Zoom * Zoom : Zoom));

    public Pen Hairline(SKColor color, LineDash dash = LineDash.Solid) => new(color, Math.Max(1, MathF.Floor(Zoom)), dash);

    public bool HasRoomFor(LabelRequest label) => label.Text.Length > 0 && IsFree(label.Room);

    /// <summary>Keeps later labels off an area.</summary>
    public void Reserve(SKRect area) => taken.Add(area);

    public bool TryWrite(LabelRequest label)
    {
        if (!HasRoomFor(label))
        {
            return false;
        }

        var room = label.Room;
        Reserve(room);
        if (label.Plate is { } plate)
        {
            var crisp = new SKRect(canvas.Snap(room.Left), room.Top, canvas.Snap(room.Right), room.Bottom);
            canvas.FillPolygon(Shapes.RoundedBox(crisp, Units(3)), plate);
        }

        var line = TextShaper.Shape(label.Text, label.Style.Bold);
        missingCharacters.AddRange(line.MissingCharacters);
        canvas.Write(new PlacedText(line, label.Style, label.Box, label.Color, label.Align, label.Turned));
        return true;
    }

    /// <summary>Writes the first of several placings that has room.</summary>
    public bool TryWriteAny(params ReadOnlySpan<LabelRequest> placings)
    {
        foreach (var label in placings)
        {
            if (TryWrite(label))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Writes lines one below another from a top left corner, and reports what is missing of them.</summary>
    public void WriteLines(WrappedText text, TextStyle style, SKColor color, SKPoint corner, string subject)
    {
        var first = new LabelRequest("", style, color, corner).Moved(0, style.Height / 2);
        WriteLines(text, first, subject);
    }

    /// <summary>Writes lines that begin where a label stands, and reports what is missing of them.</summary>
    public void WriteLines(WrappedText text, LabelRequest first, string subject)
    {
        var written = first.Lines(text.Lines).Count(TryWrite);
        if (text.IsCut || written < text.Lines.Count)
        {
            Report(OmittedText.Of(subject, isLeftOut: written == 0));
        }
    }

    /// <summary>Records text that had no room. The figure turns it into a warning that says what would help.</summary>
    public void Report(OmittedText loss) => losses.Add(loss);

    /// <summary>Reports the names that are shown shortened, and those that are shown as empty text.</summary>
    public void ReportNames(string subject, IReadOnlyList<string> names, IReadOnlyList<string> shown)
    {
        var lost = names.Zip(shown, (name, text) => (Name: name, Text: text))
            .Where(pair => pair.Name != pair.Text && !string.IsNullOrWhiteSpace(pair.Name));
        foreach (var kind in lost.GroupBy(pair => pair.Text.Length == 0))
        {
            Report(OmittedText.OfNames(subject, isLeftOut: kind.Key, kind.Count(), names.Count, kind.First().Name));
        }
    }

    public void WarnOfMissingGlyphs()
    {
        if (missingCharacters.Count > 0)
        {
            var names = missingCharacters.Distinct()
                .Select(code => $"U+{code:X4} ({char.ConvertFromUtf32(code)})")
                .ToList();
            warnings.Add($"No bundled font has a glyph for {PlainText.List(names, names.Count)}.");
        }
    }

    private bool IsFree(SKRect room)
    {
        foreach (var other in taken)
        {
            if (other.IntersectsWith(room))
            {
                return false;
            }
        }

        return Bounds.Contains(room);
    }
}
