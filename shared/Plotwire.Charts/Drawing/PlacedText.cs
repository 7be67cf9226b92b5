namespace Plotwire.Charts;

/// <summary>The side of its box that text keeps to, should a viewer set it in a font of another width.</summary>
internal enum TextAlignment
{
    Left,
    Center,
    Right,
}

/// <summary>A line of text in the box that it fills. Turned text reads from bottom to top.</summary>
internal sealed record PlacedText(TextLine Line, TextStyle Style, SKRect Box, SKColor Color, TextAlignment Align, bool Turned)
{
    /// <summary>Where the baseline starts.</summary>
    public SKPoint Origin => Turned ? new(Box.Left + Style.Ascent, Box.Bottom) : new(Box.Left, Box.Top + Style.Ascent);
}
