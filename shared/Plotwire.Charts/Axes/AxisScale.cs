using System.Numerics;

namespace Plotwire.Charts;

/// <summary>Maps values from <see cref="Min"/> to <see cref="Max"/> onto coordinates.</summary>
internal readonly struct AxisScale
{
    /// <summary>Far outside any image, yet small enough for exact pixel arithmetic.</summary>
    private const double MaxCoordinate = 200_000;

    // These use halved values, because the difference between two finite doubles can overflow.
    private readonly double halfOrigin;
    private readonly double perHalf;

    public AxisScale(double min, double max, float from, float to, bool isLog = false)
    {
        (Min, Max, From, To, IsLog) = (min, max, from, to, isLog);
        halfOrigin = ToLinear(min) / 2;
        perHalf = (to - from) / ((ToLinear(max) / 2) - halfOrigin);
    }

    public double Min { get; }

    public double Max { get; }

    public float From { get; }

    public float To { get; }

    public bool IsLog { get; }

    public float Map(double value)
    {
        var coordinate = From + (((ToLinear(value) * 0.5) - halfOrigin) * perHalf);
        return (float)(coordinate < -MaxCoordinate ? -MaxCoordinate
            : coordinate > MaxCoordinate ? MaxCoordinate
            : coordinate);
    }

    /// <summary>The whole part of each value's coordinate, or -1 for one that is missing or off the scale.</summary>
    public void MapToCells(ReadOnlySpan<double> values, Span<int> cells)
    {
        var i = 0;
        for (; !IsLog && i + Vector<float>.Count <= values.Length; i += Vector<float>.Count)
        {
            var coordinates = Vector.Narrow(
                MapVector(values[i..]), MapVector(values[(i + Vector<double>.Count)..]));
            Vector.ConvertToInt32Native(coordinates).CopyTo(cells[i..]);
        }

        for (; i < values.Length; i++)
        {
            cells[i] = Contains(values[i]) ? (int)Map(values[i]) : -1;
        }
    }

    public double Unmap(float coordinate)
    {
        var straight = 2 * (halfOrigin + ((coordinate - From) / perHalf));
        return IsLog ? Math.Pow(10, straight) : straight;
    }

    /// <summary>The length that a difference of values takes on a linear scale.</summary>
    public float Length(double difference) => (float)Math.Min(MaxCoordinate, Math.Abs(difference / 2 * perHalf));

    /// <summary>Whether a value can be mapped, even if its coordinate is outside the axis.</summary>
    public bool CanMap(double value) => double.IsFinite(value) && (value > 0 || !IsLog);

    public bool Contains(double value) => value >= Min && value <= Max;

    private Vector<double> MapVector(ReadOnlySpan<double> values)
    {
        var block = Vector.Create(values);
        var holds = Vector.GreaterThanOrEqual(block, new(Min)) & Vector.LessThanOrEqual(block, new(Max));
        var coordinates = new Vector<double>(From) + (((block * 0.5) - new Vector<double>(halfOrigin)) * perHalf);
        return Vector.ConditionalSelect(holds, coordinates, new Vector<double>(-1));
    }

    private double ToLinear(double value) => IsLog ? Math.Log10(Math.Max(value, double.Epsilon)) : value;
}
