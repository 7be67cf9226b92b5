using System.Numerics;

namespace Plotwire.Charts;

/// <summary>Searches and checks on values in ascending order.</summary>
internal static class SortedSearch
{
    public static int CountBelow<T>(ReadOnlySpan<T> rising, T bound)
        where T : IComparable<T> => Count(rising, bound, 0);

    /// <summary>Like <see cref="CountBelow"/>, but faster when the result is near the start.</summary>
    public static int CountBelowNearStart(ReadOnlySpan<double> rising, double bound)
    {
        var reach = 16L;
        while (reach < rising.Length && rising[(int)reach] < bound)
        {
            reach *= 4;
        }

        return CountBelow(rising[..(int)Math.Min(reach, rising.Length)], bound);
    }

    public static int CountUpTo<T>(ReadOnlySpan<T> rising, T bound)
        where T : IComparable<T> => Count(rising, bound, 1);

    /// <summary>The quantile at a fraction from 0 to 1, interpolated as spreadsheets and NumPy do.</summary>
    public static double Quantile(ReadOnlySpan<double> rising, double share)
    {
        var place = share * (rising.Length - 1);
        var below = (int)place;
        var (low, high) = (rising[below], rising[Math.Min(below + 1, rising.Length - 1)]);
        return Math.Clamp(double.Lerp(low, high, place - below), low, high);
    }

    /// <summary>Whether no value is below the one before it. A NaN breaks the order.</summary>
    public static bool IsSorted(ReadOnlySpan<double> values)
    {
        var (i, lanes) = (1, Vector<double>.Count);
        while (i + lanes <= values.Length
            && Vector.LessThanOrEqualAll(Vector.Create(values[(i - 1)..]), Vector.Create(values[i..])))
        {
            i += lanes;
        }

        while (i < values.Length && values[i - 1] <= values[i])
        {
            i++;
        }

        return i >= values.Length && values is not [double.NaN];
    }

    /// <summary>The length of the strictly increasing run at the start of the values.</summary>
    public static int CountIncreasing(ReadOnlySpan<double> values)
    {
        var (i, lanes) = (1, Vector<double>.Count);
        while (i + lanes <= values.Length
            && Vector.LessThanAll(Vector.Create(values[(i - 1)..]), Vector.Create(values[i..])))
        {
            i += lanes;
        }

        while (i < values.Length && values[i - 1] < values[i])
        {
            i++;
        }

        return Math.Min(i, values.Length);
    }

    /// <summary>Whether values rise in equal steps, to a hundredth of a step.</summary>
    public static bool IsEvenlySpaced(ReadOnlySpan<double> values)
    {
        var step = values.Length > 1 ? values[1] - values[0] : 0;
        for (var i = 2; i < values.Length && step > 0; i++)
        {
            step = Math.Abs(values[i] - values[i - 1] - step) <= step * 0.01 ? step : 0;
        }

        return step > 0;
    }

    private static int Count<T>(ReadOnlySpan<T> rising, T bound, int comparedBelow)
        where T : IComparable<T>
    {
        var (low, high) = (0, rising.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = rising[middle].CompareTo(bound) < comparedBelow ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
