using System.Runtime.InteropServices;

namespace Plotwire.Charts;

/// <summary>
/// The pixels of one image, as premultiplied RGBA, with a scratch byte for each. The memory is native, so that Skia can
/// share it and a large buffer is freed immediately. A few normal-sized buffers are pooled for later charts.
/// </summary>
internal sealed unsafe class PixelBuffer : IDisposable
{
    /// <summary>How far a vector may run past the last scratch byte.</summary>
    private const int Slack = 64;

    /// <summary>The largest pooled buffer, in pixels. It is enough for the default size at scale 2.</summary>
    private const int MaxPooledPixels = 3_300_000;

    private static readonly int MaxPooled = Math.Clamp(Environment.ProcessorCount, 2, 8);
    private static readonly Stack<(nint Address, int Capacity)> Pool = [];

    private readonly int capacity;

    public PixelBuffer(int width, int height)
    {
        (Width, Height) = (width, height);
        lock (Pool)
        {
            (Address, capacity) = Pool.TryPop(out var block) ? block : default;
        }

        if (capacity < width * height)
        {
            NativeMemory.Free((void*)Address);
            capacity = checked(width * height);
            Address = (nint)NativeMemory.AllocZeroed(((nuint)capacity * (sizeof(uint) + 1)) + Slack);
        }
    }

    public int Width { get; }

    public int Height { get; }

    public nint Address { get; private set; }

    public SKImageInfo Info => new(Width, Height, SKColorType.Rgba8888, SKAlphaType.Premul);

    public Span<uint> Pixels => new((void*)Address, Width * Height);

    /// <summary>All zero between strokes. Code that writes here must reset the bytes to zero.</summary>
    public Span<byte> Scratch => new((uint*)Address + capacity, (Width * Height) + Slack);

    /// <summary>False while scratch bytes are in use. A buffer disposed in that state is not pooled.</summary>
    public bool IsClean { get; set; } = true;

    public Span<uint> Row(int y) => Pixels.Slice(y * Width, Width);

    public void Dispose()
    {
        var address = Address;
        Address = 0;
        lock (Pool)
        {
            if (address != 0 && IsClean && capacity <= MaxPooledPixels && Pool.Count < MaxPooled)
            {
                Pool.Push((address, capacity));
                return;
            }
        }

        NativeMemory.Free((void*)address);
    }
}
