namespace Plotwire.Charts;

/// <summary>Text to draw at a preferred position. The anchor is at the vertical centre of the text.</summary>
internal readonly record struct LabelRequest(
    string Text, TextStyle Style, SKColor Color, SKPoint Anchor, TextAlignment Align = TextAlignment.Left)
{
    /// <summary>Whether the text is rotated to read upwards. Left alignment then means the bottom end.</summary>
    public bool Rotated { get; init; }

    /// <summary>The colour of the background box behind the text, if it has one.</summary>
    public SKColor? Background { get; init; }

    public SKRect Box
    {
        get
        {
            var (length, height) = (Style.Width(Text), Style.Height);
            var before = length * (int)Align / 2;
            return Rotated
                ? SKRect.Create(
                    MathF.Round(Anchor.X - (height / 2)), MathF.Round(Anchor.Y + before) - length, height, length)
                : SKRect.Create(MathF.Round(Anchor.X - before), MathF.Round(Anchor.Y - (height / 2)), length, height);
        }
    }

    /// <summary>The bounding box, including the background.</summary>
    public SKRect Bounds =>
        Background is null ? Box : SKRect.Inflate(Box, BackgroundMargin(Style), MathF.Round(Style.Size / 6));

    public static float BackgroundMargin(TextStyle style) => MathF.Round(style.Size * 0.4f);

    public LabelRequest Moved(float right, float down) => this with { Anchor = Anchor + new SKPoint(right, down) };

    /// <summary>One label for each line. The first line is at this label's position.</summary>
    public List<LabelRequest> Lines(IEnumerable<string> lines)
    {
        // The first box is put on whole units, so that rounding cannot push two lines into each other.
        var half = Style.Height / 2;
        var start = MathF.Floor((Rotated ? Anchor.X : Anchor.Y) - half + 0.5f) + half;
        var first = this with { Anchor = Rotated ? new SKPoint(start, Anchor.Y) : new SKPoint(Anchor.X, start) };
        var (right, down) = Rotated ? (Style.Height, 0f) : (0f, Style.Height);
        return [.. lines.Select((line, i) => first.Moved(right * i, down * i) with { Text = line })];
    }

    /// <summary>The label moved just far enough to lie inside an area.</summary>
    public LabelRequest Within(SKRect area)
    {
        var room = Bounds;
        return Moved(
            MathF.Ceiling(Math.Max(0, area.Left - room.Left)) - MathF.Ceiling(Math.Max(0, room.Right - area.Right)),
            MathF.Ceiling(Math.Max(0, area.Top - room.Top)) - MathF.Ceiling(Math.Max(0, room.Bottom - area.Bottom)));
    }
}
