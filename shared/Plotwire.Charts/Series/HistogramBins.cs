namespace Plotwire.Charts;

/// <summary>Ascending bin edges. A bin includes its lower edge, and the last bin also its upper edge.</summary>
internal sealed record HistogramBins(double[] Edges)
{
    private const int MaxAutoBins = 80;

    public int Count => Edges.Length - 1;

    /// <summary>
    /// The given number of equal-width bins from the minimum to the maximum, or one bin if those are equal.
    /// </summary>
    public static HistogramBins Even(Extent extent, int count)
    {
        if (extent.Min == extent.Max)
        {
            var half = extent.Magnitude is 0 or (>= 1 and < 1e12)
                ? 0.5
                : Math.Max(extent.Magnitude / 20, double.Epsilon);
            return new HistogramBins(
                [Math.Max(double.MinValue, extent.Min - half), Math.Min(double.MaxValue, extent.Max + half)]);
        }

        var inner = Enumerable.Range(1, count - 1)
            .Select(i => NumberWriter.RoundTo15Digits(double.Lerp(extent.Min, extent.Max, i / (double)count)));
        return new HistogramBins(
            [
                extent.Min,
                .. inner.Where(edge => edge > extent.Min && edge < extent.Max).Order().Distinct(),
                extent.Max,
            ]);
    }

    /// <summary>Bins with round edges. Their number is approximately that of Rice's rule.</summary>
    public static HistogramBins Round(Extent extent, bool areWhole, int most = MaxAutoBins, bool areDurations = false)
    {
        var wanted = Math.Clamp(2 * Math.Cbrt(extent.Count), Math.Min(5, most), most);
        var least = extent.HalfSpan / wanted * 2 * 0.7;
        var width = areDurations ? DurationFormat.RoundStep(least) : NumberWriter.RoundStep(least, quarters: !areWhole);
        if (!(width > extent.Magnitude * 1e-12) || extent.HalfSpan is < 1e-290 or > 1e300)
        {
            return Even(extent, (int)wanted);
        }

        // If each bin holds one whole number, the bin is centred on that number.
        var (step, shift) = areWhole && width <= 1 ? (1.0, 0.5) : (width, 0.0);
        var first = Math.Floor((extent.Min / step) + shift);
        double Edge(int i) => NumberWriter.RoundTo15Digits((first + i - shift) * step);

        List<double> edges = [Math.Min(extent.Min, Edge(0))];
        while (edges[^1] < extent.Max || (areWhole && edges[^1] == extent.Max))
        {
            edges.Add(Math.Min(double.MaxValue, Edge(edges.Count)));
        }

        return new HistogramBins([.. edges]);
    }

    /// <summary>The bin of a value, or -1 if it lies outside them all.</summary>
    public int Find(double value) =>
        value >= Edges[0] && value <= Edges[^1] ? Math.Min(Count, SortedSearch.CountUpTo(Edges, value)) - 1 : -1;

    public double[] CountValues(ReadOnlySpan<double> values)
    {
        var counts = new double[Count];
        foreach (var value in values)
        {
            if (Find(value) is >= 0 and var bin)
            {
                counts[bin]++;
            }
        }

        return counts;
    }
}
