namespace Plotwire.Charts;

/// <summary>How text is aligned in its box if a viewer draws it in a font of a different width.</summary>
internal enum TextAlignment
{
    Left,
    Center,
    Right,
}

/// <summary>A line of text and its bounding box. Rotated text reads from bottom to top.</summary>
internal sealed record PlacedText(
    TextLine Line, TextStyle Style, SKRect Box, SKColor Color, TextAlignment Align, bool Rotated)
{
    /// <summary>Where the baseline starts.</summary>
    public SKPoint Origin => Rotated ? new(Box.Left + Style.Ascent, Box.Bottom) : new(Box.Left, Box.Top + Style.Ascent);
}
