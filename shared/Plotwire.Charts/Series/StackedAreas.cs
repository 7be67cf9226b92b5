namespace Plotwire.Charts;

/// <summary>
/// The bands of a stacked area chart. A series that changes sign has two bands: positive values in the stack above
/// zero, and negative values in the stack below. Both bands have zero height where the series crosses zero.
/// </summary>
internal static class StackedAreas
{
    /// <summary>With more points than this, a crossing is less than a pixel from the points beside it.</summary>
    private const int MaxRefinedPoints = 2000;

    /// <summary>The bands of each series of the first axis, by its index in the set.</summary>
    public static ILookup<int, BandMark> Of(SeriesSet set, Theme theme)
    {
        var stacked = set.Series.Index().Where(one => !one.Item.OnSecondAxis).ToList();
        var crossing = stacked.Select(one => one.Item).Where(ChangesSign).ToList();
        var xs = crossing.Count > 0 && crossing[0].Xs.Length <= MaxRefinedPoints ? WithCrossings(crossing) : null;
        var parts = stacked
            .SelectMany(one => BySign(xs is null ? one.Item : At(xs, one.Item)).Select(part => (one.Index, part)))
            .ToList();
        return parts.Zip((set with { Series = parts.ConvertAll(one => one.part) }).Stack()).ToLookup(
            band => band.First.Index,
            band => new BandMark(
                band.First.part.Xs, band.Second.To, band.Second.From, theme.Color(band.First.Index).Fade(0.85)));
    }

    private static bool ChangesSign(Series series) => series.Range is { Min: < 0, Max: > 0 };

    private static Series[] BySign(Series series)
    {
        Series Part(Func<double, double, double> limit) =>
            new(series.Name, series.Xs, Array.ConvertAll(series.Ys.ToArray(), y => limit(y, 0)), OnSecondAxis: false);

        return ChangesSign(series) ? [Part(Math.Max), Part(Math.Min)] : [series];
    }

    /// <summary>The positions that the series share, and those between them where any series is zero.</summary>
    private static double[] WithCrossings(List<Series> series)
    {
        var positions = new SortedSet<double>(series[0].Xs.ToArray());
        foreach (var one in series)
        {
            for (var i = 1; i < one.Xs.Length; i++)
            {
                var (before, after) = (Height(one, i - 1) / 2, Height(one, i) / 2);
                if (Math.Sign(before) * Math.Sign(after) < 0)
                {
                    positions.Add(double.Lerp(one.Xs.Span[i - 1], one.Xs.Span[i], before / (before - after)));
                }
            }
        }

        return [.. positions];
    }

    /// <summary>Resamples a series at the given positions, by linear interpolation.</summary>
    private static Series At(double[] positions, Series series)
    {
        var values = Array.ConvertAll(positions, x =>
        {
            var xs = series.Xs.Span;
            var next = Math.Min(xs.Length - 1, SortedSearch.CountBelow(xs, x));
            return next == 0 || xs[next] <= x
                ? series.Ys.Span[next]
                : double.Lerp(
                    Height(series, next - 1),
                    Height(series, next),
                    ((x / 2) - (xs[next - 1] / 2)) / ((xs[next] / 2) - (xs[next - 1] / 2)));
        });
        return new Series(series.Name, positions, values, OnSecondAxis: false);
    }

    /// <summary>The height that a point adds to the stack. A missing value adds 0.</summary>
    private static double Height(Series series, int point) =>
        series.Ys.Span[point] is var value && double.IsFinite(value) ? value : 0;
}
