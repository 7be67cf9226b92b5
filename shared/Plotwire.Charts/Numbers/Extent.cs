using System.Numerics;
using System.Runtime.InteropServices;

namespace Plotwire.Charts;

/// <summary>The least and greatest of some finite values, and how many there were.</summary>
internal readonly record struct Extent(double Min, double Max, int Count)
{
    public static Extent Empty => new(double.PositiveInfinity, double.NegativeInfinity, 0);

    public bool IsEmpty => Count == 0;

    public double Magnitude => IsEmpty ? 0 : Math.Max(Math.Abs(Min), Math.Abs(Max));

    /// <summary>Half the distance from least to greatest: the whole distance may not fit in a double.</summary>
    public double HalfSpan => (Max / 2) - (Min / 2);

    public static Extent Of(ReadOnlySpan<double> values)
    {
        var blocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        var extent = blocks.IsEmpty ? Empty : Of(blocks);
        foreach (var value in values[(blocks.Length * Vector<double>.Count)..])
        {
            extent = extent.With(value);
        }

        return extent;
    }

    public Extent With(double value) =>
        double.IsFinite(value) ? new(value < Min ? value : Min, value > Max ? value : Max, Count + 1) : this;

    public Extent With(Extent other) => new(Math.Min(Min, other.Min), Math.Max(Max, other.Max), Count + other.Count);

    private static Extent Of(ReadOnlySpan<Vector<double>> blocks)
    {
        var above = new Vector<double>(double.PositiveInfinity);
        var (least, greatest, counts) = (above, -above, Vector<long>.Zero);
        foreach (var block in blocks)
        {
            // A true comparison sets a lane to -1, so subtracting the result counts the finite values.
            var finite = Vector.LessThan(Vector.Abs(block), above);
            least = Vector.MinNative(least, Vector.ConditionalSelect(finite, block, above));
            greatest = Vector.MaxNative(greatest, Vector.ConditionalSelect(finite, block, -above));
            counts -= finite;
        }

        var extent = Empty;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            extent = extent.With(new Extent(least[lane], greatest[lane], (int)counts[lane]));
        }

        return extent;
    }
}
