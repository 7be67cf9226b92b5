namespace Plotwire.Charts;

/// <summary>A finished chart.</summary>
public sealed class ChartImage
{
    internal ChartImage(ReadOnlyMemory<byte> bytes, ChartSpec spec, IReadOnlyList<string> warnings, string altText)
    {
        Bytes = bytes;
        ContentType = spec.ContentType;
        Width = spec.Size.PixelWidth;
        Height = spec.Size.PixelHeight;
        Warnings = warnings;
        AltText = altText;
    }

    /// <summary>The image file.</summary>
    public ReadOnlyMemory<byte> Bytes { get; }

    /// <summary>The media type of <see cref="Bytes"/>, such as <c>image/png</c>.</summary>
    public string ContentType { get; }

    /// <summary>The width in pixels: the job's <c>width</c> times its <c>scale</c>.</summary>
    public int Width { get; }

    /// <summary>The height in pixels: the job's <c>height</c> times its <c>scale</c>.</summary>
    public int Height { get; }

    /// <summary>Warnings about the job or its data: at most 20 lines of at most 300 characters.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A sentence that describes the chart to someone who cannot see it.</summary>
    public string AltText { get; }
}
