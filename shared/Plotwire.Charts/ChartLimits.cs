namespace Plotwire.Charts;

/// <summary>The limits on what one job may ask for.</summary>
public sealed record ChartLimits
{
    /// <summary>The longest side of an image in pixels, after <c>scale</c>.</summary>
    public int MaxSide { get; init; } = 8192;

    /// <summary>The area of an image in pixels, after <c>scale</c>.</summary>
    public long MaxPixels { get; init; } = 32_000_000;

    /// <summary>The number of lines, groups or symbols in one chart.</summary>
    public int MaxSeries { get; init; } = 64;
}
