namespace Plotwire.Charts;

/// <summary>
/// The page that a figure is drawn on. All text goes through <see cref="TryWrite"/>, which rejects a label that would
/// leave the image or overlap an earlier label. So callers write the most important text first.
/// </summary>
internal sealed class ChartPage(Canvas canvas, ImageSize size, Theme theme, WarningList warnings)
{
    private readonly List<SKRect> taken = [];
    private readonly List<int> missingCharacters = [];
    private readonly List<OmittedText> omissions = [];

    public ImageSize Size => size;

    /// <summary>Whether the page only tests a layout, so that the marks need not be drawn.</summary>
    public bool IsLayoutOnly => canvas is BlankCanvas;

    /// <summary>The text that was omitted or shortened because it did not fit.</summary>
    public IReadOnlyList<OmittedText> Omissions => omissions;

    public Canvas Canvas => canvas;

    public Theme Theme => theme;

    public WarningList Warnings => warnings;

    public SKRect Bounds { get; } = SKRect.Create(size.Width, size.Height);

    public float Zoom { get; } = size.Zoom;

    public TextStyle TitleStyle => new(Units(Zoom < 1 ? 22 * Zoom : 22), Bold: true);

    public TextStyle BodyStyle => new(Units(14));

    public TextStyle TickStyle => new(Units(13));

    /// <summary>The smallest font size to try before any name is shortened or omitted.</summary>
    public TextStyle SmallestStyle => new(Math.Max(10, Units(10)));

    /// <summary>The font sizes that labels may use, from the tick size down to the smallest.</summary>
    public IEnumerable<TextStyle> ShrinkingStyles => Enumerable
        .Range(0, Math.Max(0, (int)(TickStyle.Size - SmallestStyle.Size)) + 1)
        .Select(less => new TextStyle(TickStyle.Size - less));

    /// <summary>Scales a length from the default image size to this size, and rounds it.</summary>
    public float Units(float length) => MathF.Round(length * Zoom);

    /// <summary>Like <see cref="Units"/>, for spacing, which shrinks faster than text on small charts.</summary>
    public float Space(float length) => MathF.Round(length * (Zoom < 1 ? Zoom * Zoom * Zoom : Zoom));

    public Pen Hairline(SKColor color, LineDash dash = LineDash.Solid) =>
        new(color, Math.Max(1, MathF.Floor(Zoom)), dash);

    public bool HasRoomFor(LabelRequest label) => label.Text.Length > 0 && IsFree(label.Bounds);

    /// <summary>Reserves an area, so that no later label is drawn in it.</summary>
    public void Reserve(SKRect area) => taken.Add(area);

    public bool TryWrite(LabelRequest label)
    {
        if (!HasRoomFor(label))
        {
            return false;
        }

        var room = label.Bounds;
        Reserve(room);
        if (label.Background is { } background)
        {
            var crisp = new SKRect(canvas.Snap(room.Left), room.Top, canvas.Snap(room.Right), room.Bottom);
            canvas.FillPolygon(Shapes.RoundedBox(crisp, Units(3)), background);
        }

        var line = TextShaper.Shape(label.Text, label.Style.Bold);
        missingCharacters.AddRange(line.MissingCharacters);
        canvas.Write(new PlacedText(line, label.Style, label.Box, label.Color, label.Align, label.Rotated));
        return true;
    }

    /// <summary>Writes lines downwards from a top left corner, and reports any text that does not fit.</summary>
    public void WriteLines(WrappedText text, TextStyle style, SKColor color, SKPoint corner, string subject)
    {
        var first = new LabelRequest("", style, color, corner).Moved(0, style.Height / 2);
        WriteLines(text, first, subject);
    }

    /// <summary>Writes lines from the position of a label, and reports any text that does not fit.</summary>
    public void WriteLines(WrappedText text, LabelRequest first, string subject)
    {
        var written = first.Lines(text.Lines).Count(TryWrite);
        if (text.IsCut || written < text.Lines.Count)
        {
            Report(OmittedText.Of(subject, isLeftOut: written == 0));
        }
    }

    /// <summary>Records text that did not fit. The figure turns it into a warning with a suggested fix.</summary>
    public void Report(OmittedText omitted) => omissions.Add(omitted);

    /// <summary>Reports the names that were shortened or omitted. An omitted name is an empty string.</summary>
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
