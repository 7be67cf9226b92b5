namespace Plotwire.Charts;

internal enum LineDash
{
    Solid,
    Dashed,
    Dotted,
}

/// <summary>How a line is drawn.</summary>
internal readonly record struct Pen(SKColor Color, float Width = 1, LineDash Dash = LineDash.Solid)
{
    /// <summary>The lengths of a dash and of the gap after it.</summary>
    public (float On, float Off) Pattern => Dash == LineDash.Dotted
        ? (MathF.Round(Math.Max(1, Width)), MathF.Round(Math.Max(1, Width) * 2))
        : (MathF.Round(3 + (Width * 2)), MathF.Round(2 + (Width * 1.5f)));
}
