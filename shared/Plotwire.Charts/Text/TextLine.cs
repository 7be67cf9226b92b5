namespace Plotwire.Charts;

/// <summary>The size and weight of text.</summary>
internal readonly record struct TextStyle(float Size, bool Bold = false)
{
    /// <summary>The height of a line's box.</summary>
    public float Height => MathF.Ceiling(Size * 1.25f);

    /// <summary>The distance from the top of that box to the baseline, which centres capitals and digits.</summary>
    public float Ascent => MathF.Round((Height + (Size * 0.73f)) / 2);

    public TextStyle AsBold => this with { Bold = true };
}

/// <summary>Glyphs of one font. Their positions are in ems from the line's left end.</summary>
internal sealed record GlyphRun(Typeface Typeface, ushort[] Glyphs, SKPoint[] Places);

/// <summary>A line of text, shaped and in visual order. It is measured in ems, so any font size can use it.</summary>
internal sealed record TextLine(string Text, GlyphRun[] Runs, float Ems, bool IsRightToLeft, int[] MissingCharacters);
