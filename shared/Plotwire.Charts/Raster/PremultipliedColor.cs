using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Plotwire.Charts;

/// <summary>A colour that is prepared for blending over premultiplied RGBA pixels.</summary>
internal readonly struct PremultipliedColor(SKColor color)
{
    private const int NarrowWidth = 3;
    private const uint EvenBytes = 0x00FF00FF;
    private const uint Halves = 0x00800080;

    private readonly uint solid = color.Red | ((uint)color.Green << 8) | ((uint)color.Blue << 16) | 0xFF000000;

    // Weights run from 0 to 256, so that dividing is a shift.
    private readonly uint opacity = (uint)(color.Alpha + (color.Alpha >> 7));

    /// <summary>The pixel that results from drawing this colour on a transparent background.</summary>
    public uint Pixel => Mix(0, opacity);

    /// <summary>
    /// Blends the colour over a pixel, with a coverage from 0 to 255. Coverage is rounded to sixteenths: the difference
    /// is not visible, and fewer shades along edges make a PNG much smaller.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Over(uint pixel, uint coverage) => Mix(pixel, (opacity * ((coverage + 8) >> 4)) >> 4);

    /// <summary>Fills a rectangle that starts at the first pixel. Its rows are <c>stride</c> pixels apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<uint> pixels, int width, int height, int stride)
    {
        // Wicks, bodies and grid lines are a few pixels wide: a call for each row would cost more than the row.
        if (opacity == 256 && width <= NarrowWidth)
        {
            var (middle, last) = (width / 2, width - 1);
            for (var at = 0; at < height * stride; at += stride)
            {
                pixels[at] = pixels[at + middle] = pixels[at + last] = solid;
            }

            return;
        }

        for (var at = 0; at < height * stride; at += stride)
        {
            Fill(pixels.Slice(at, width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(Span<uint> pixels)
    {
        if (opacity == 256)
        {
            pixels.Fill(solid);
            return;
        }

        var blocks = MemoryMarshal.Cast<uint, Vector128<ushort>>(pixels);
        var inkEven = Vector128.Create(((solid & EvenBytes) * opacity) + Halves).AsUInt16();
        var inkOdd = Vector128.Create((((solid >> 8) & EvenBytes) * opacity) + Halves).AsUInt16();
        var rest = Vector128.Create((ushort)(256 - opacity));
        var low = Vector128.Create((ushort)0xFF);
        foreach (ref var block in blocks)
        {
            block = ((((block & low) * rest) + inkEven) >> 8) | ((((block >> 8) * rest) + inkOdd) & ~low);
        }

        foreach (ref var pixel in pixels[(blocks.Length * Vector128<uint>.Count)..])
        {
            pixel = Mix(pixel, opacity);
        }
    }

    /// <summary>Mixes two channels in each multiplication.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Mix(uint pixel, uint weight)
    {
        var even = ((solid & EvenBytes) * weight) + ((pixel & EvenBytes) * (256 - weight)) + Halves;
        var odd = (((solid >> 8) & EvenBytes) * weight) + (((pixel >> 8) & EvenBytes) * (256 - weight)) + Halves;
        return ((even >> 8) & EvenBytes) | (odd & ~EvenBytes);
    }
}
