namespace Plotwire.Charts;

/// <summary>The points of one line, where neighbouring rows that share an x may be combined into one.</summary>
internal sealed class CombinedLinePoints
{
    private readonly RowSelection all;
    private readonly int[]? pointOfRow;

    /// <param name="rows">The rows.</param>
    /// <param name="xs">Their positions.</param>
    /// <param name="combines">Whether to combine rows. If so, the positions must be sorted.</param>
    public CombinedLinePoints(RowSelection rows, ReadOnlyMemory<double> xs, bool combines)
    {
        (all, Rows, Xs) = (rows, rows, xs);
        if (!combines || SortedSearch.CountIncreasing(xs.Span) == xs.Length)
        {
            return;
        }

        var starts = new List<int>();
        pointOfRow = new int[xs.Length];
        for (var place = 0; place < xs.Length; place++)
        {
            if (place == 0 || xs.Span[place] != xs.Span[place - 1])
            {
                starts.Add(place);
            }

            pointOfRow[place] = starts.Count - 1;
        }

        (Rows, Xs) = (rows.Pick(starts), starts.Select(place => xs.Span[place]).ToArray());
    }

    /// <summary>The first row of each point.</summary>
    public RowSelection Rows { get; }

    public ReadOnlyMemory<double> Xs { get; }

    public bool AreShared => pointOfRow is not null;

    /// <summary>
    /// Combines the values of the rows into one value per point. Warns if repeated rows were not expected.
    /// </summary>
    public double[] Combine(ReadOnlyMemory<double> values, Aggregation aggregation, Column x, ChartRequest request)
    {
        var combined = aggregation.Apply(values.Span, pointOfRow, Xs.Length, timeAt: null, out var repeated);
        if (repeated >= 0 && request.Recommendation is not { CombinesRows: true })
        {
            var what = x is TimeColumn time
                ? DateFormat.Iso(new DateTime(WallClock.Clamp(time.Ticks.Span[Rows[repeated]])))
                : $"{PlainText.Quote(x.Name)} {NumberWriter.Exact(Xs.Span[repeated])}";
            request.Warnings.Add(aggregation.RepeatWarning(what, all, pointOfRow!, repeated));
        }

        return combined;
    }
}
