namespace Plotwire.Charts;

/// <summary>Tells the usual step between the times of a series from a stretch of time that has no rows.</summary>
internal static class TimeGaps
{
    private const int SampleSize = 256;

    /// <summary>A hole narrower than this share of the line cannot be seen, and so cannot mislead.</summary>
    private const double LeastShare = 0.01;

    /// <summary>The longest distance between neighbours that a solid line may join.</summary>
    /// <param name="xs">Rising times in ticks, or rising years.</param>
    /// <param name="areYears">Whether they are years.</param>
    public static double LongestStep(ReadOnlySpan<double> xs, bool areYears)
    {
        if (xs.Length < 4)
        {
            return double.PositiveInfinity;
        }

        var steps = new double[Math.Min(SampleSize, xs.Length - 1)];
        for (var i = 0; i < steps.Length; i++)
        {
            var at = (int)(i * (xs.Length - 1L) / steps.Length);
            steps[i] = xs[at + 1] - xs[at];
        }

        Array.Sort(steps);
        var usual = steps[(steps.Length - 1) / 2];
        var isRegular = steps.Count(step => Math.Abs(step - usual) <= usual / 8) >= steps.Length * 0.6;

        // Daily figures pass over weekends and holidays, and events come at any distance. A month has no such excuse.
        var usualSteps = !isRegular ? 10 : areYears || usual > TimeSpan.TicksPerDay * 6 ? 1.5 : 4.5;
        return Math.Max(usual * usualSteps, (xs[^1] - xs[0]) * LeastShare);
    }

    /// <summary>The index of each position that lies more than <paramref name="longestStep"/> past the last.</summary>
    public static List<int> Find(ReadOnlySpan<double> xs, double longestStep)
    {
        // Each search passes over all that lies within one longest step, so a million rows take a hundred searches.
        var ends = new List<int>();
        for (var at = 0; at < xs.Length - 1 && double.IsFinite(longestStep);)
        {
            var reached = SortedSearch.CountUpTo(xs, xs[at] + longestStep) - 1;
            ends.AddRange(reached > at ? [] : [at + 1]);
            at = Math.Max(at + 1, reached);
        }

        return ends;
    }
}
