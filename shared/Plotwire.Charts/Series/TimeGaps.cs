namespace Plotwire.Charts;

/// <summary>Finds gaps in a series: periods without rows that are much longer than its typical step.</summary>
internal static class TimeGaps
{
    private const int SampleSize = 256;

    /// <summary>A gap below this fraction of the line's width is not visible, and so cannot mislead.</summary>
    private const double MinShare = 0.01;

    /// <summary>The longest distance between neighbours that a solid line may join.</summary>
    /// <param name="xs">Sorted times in ticks, or sorted years.</param>
    /// <param name="areYears">Whether they are years.</param>
    public static double MaxStep(ReadOnlySpan<double> xs, bool areYears)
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
        var typical = steps[(steps.Length - 1) / 2];
        var isRegular = steps.Count(step => Math.Abs(step - typical) <= typical / 8) >= steps.Length * 0.6;

        // Daily data skips weekends and holidays, and events are irregular. Weekly or longer steps should skip nothing.
        var usualSteps = !isRegular ? 10 : areYears || typical > TimeSpan.TicksPerDay * 6 ? 1.5 : 4.5;
        return Math.Max(typical * usualSteps, (xs[^1] - xs[0]) * MinShare);
    }

    /// <summary>The index of each position over <paramref name="longestStep"/> after the previous one.</summary>
    public static List<int> Find(ReadOnlySpan<double> xs, double longestStep)
    {
        // Each search skips all points within one longest step, so a million rows take about a hundred searches.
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
