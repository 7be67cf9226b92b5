namespace Plotwire.Data;

/// <summary>
/// Detects one column that alternates between readings of several sources, each at its own times. A single line through
/// these readings would zigzag between the sources.
/// </summary>
internal static class InterleavedSeries
{
    private const int MaxMembers = 8;
    private const int MinRowsEach = 4;
    private const int SampleSize = 4099;

    /// <summary>The minimum fraction of a measure's variance that the category must explain.</summary>
    private const double MinExplainedVariance = 0.6;

    /// <summary>The category that identifies the source of each reading, or null.</summary>
    public static Column? Find(CandidateColumns fields)
    {
        if (!fields.IsAutomatic || fields.Measures.Count > 2 || fields.Categories.Count == 0
            || fields.Time is not TimeColumn)
        {
            return null;
        }

        var measure = MeasureChoice.Main(fields);
        var sample =
            fields with { Rows = Array.FindAll(fields.Sampled(SampleSize).Rows, row => !measure.IsMissing(row)) };
        return fields.Categories.Take(MaxMembers).FirstOrDefault(category => Explains(sample, category, measure));
    }

    private static bool Explains(CandidateColumns fields, Column category, NumberColumn measure)
    {
        var members = fields.DistinctValuesOf(category);
        var counts = members.Sums(_ => 1);
        if (members.Count is < 2 or > MaxMembers || members.Filled < fields.Rows.Length
            || counts.Min() < MinRowsEach)
        {
            return false;
        }

        var sums = members.Sums(place => fields.ValueAt(measure, place));
        var mean = sums.Sum() / fields.Rows.Length;
        var between = sums.Zip(counts, (sum, count) => count * Math.Pow((sum / count) - mean, 2)).Sum();
        var all = members.Sums(place => Math.Pow(fields.ValueAt(measure, place) - mean, 2)).Sum();
        return between > all * MinExplainedVariance;
    }
}
