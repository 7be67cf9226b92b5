using static Plotwire.Data.RecommendationText;

namespace Plotwire.Data;

/// <summary>The rules that draw a bar for each name.</summary>
internal static class BarChartRules
{
    /// <summary>The minimum rows per name for a sample. With fewer, the rows are values to compare.</summary>
    private const int MinRowsForSample = 4;

    private const int MaxIndicators = 3;

    public static Recommendation? BarForEachColumn(CandidateColumns fields)
    {
        if (fields is not { Rows: [var row], Measures.Count: > 1 }
            || fields.Hints is not { SpecifiesColumns: false, Y2.Count: 0, Kind: null or ChartKind.Pie })
        {
            return null;
        }

        var measures = fields.Measures.GroupBy(measure => measure.Unit).MaxBy(alike => alike.Count())!.ToList();
        var names = new TextColumn("Name", measures.Select(string? (measure) => measure.Name).ToArray());
        var values = new NumberColumn("Value", measures.Select(measure => measure.Values.Span[row]).ToArray())
        {
            Unit = measures[0].Unit,
        };
        var profile = TableColumnRoles.Of(new Table(names, values));
        var turned = new CandidateColumns(
            profile, fields.Hints, [.. Enumerable.Range(0, measures.Count)])
        { Measures = [values] }
            .With(MeasureChoice.Only(fields, measures).Note);
        var reason = "A bar for each column, because the table has one row.";
        return BarChoice.Recommend(turned, names, new([values], [], null), reason);
    }

    public static Recommendation? BarForEachName(CandidateColumns fields)
    {
        if (fields.Measures.Count == 0 || fields.Hints.Group is not null
            || CategoryColumnChoice.Unique(fields) is not { } names)
        {
            return null;
        }

        var main = MeasureChoice.Main(fields);
        fields = RowChoice.WithContext(TotalRows.Without(fields, names, main), main);
        var parts = MeasureChoice.PartsWith(fields, main);
        var drawn = parts is null ? BarChoice.Measures(fields, names, main) : MeasureChoice.Only(fields, parts);
        var reason = $"A bar of {List(drawn.Columns)} for each {Quote(names)}, because each has one row.";
        return BarChoice.Recommend(RowChoice.WithValues(fields, drawn.Columns), names, drawn, reason) with
        {
            IsStacked = parts is not null,
        };
    }

    public static Recommendation? LatestForEachName(CandidateColumns fields)
    {
        if (fields is not
            { IsAutomatic: true, Measures.Count: > 0, Time: NumberColumn or TimeColumn { Periods: not null } }
            || fields.Categories is not [TextColumn names, ..]
            || fields.DistinctValuesOf(names).Cross(fields.DistinctValuesOf(fields.Time)).Count < fields.Rows.Length)
        {
            return null;
        }

        var drawn = MeasureChoice.Only(fields, MeasureChoice.Main(fields));
        var time = fields.Time;
        fields = RowChoice.Latest(RowChoice.WithValues(fields, drawn.Columns), names, time);
        var reason = $"A bar with the latest {List(drawn.Columns)} of each {Quote(names)}, because most have too few "
            + $"values of {Quote(time)} for a line.";
        return BarChoice.Recommend(TotalRows.Without(fields, names, drawn.Columns[0]), names, drawn, reason);
    }

    public static Recommendation? GroupedBars(CandidateColumns fields)
    {
        if (fields.Measures.Count == 0 || fields.Hints.Kind == ChartKind.Pie
            || CategoryColumnChoice.Any(fields) is not { } x)
        {
            return null;
        }

        if (fields.Hints.Group is { } group)
        {
            return fields.Hints.Kind is null && IsSample(fields, x)
                ? null
                : LongTableChartRules.ForEachMember(fields, x, [group], ChartKind.Bar);
        }

        if (fields.Hints.SpecifiesColumns || TableDimensions.Find(fields, x, minCoverage: 0.6) is not { } dimensions
            || dimensions.Exists(dimension => fields.RoleOf(dimension) != ColumnRole.Category))
        {
            return null;
        }

        // Put the category with more members on the axis, which has more room than a legend.
        var series = TableDimensions.Series(fields, dimensions);
        if (fields.DistinctValuesOf(series).Count > Math.Max(fields.DistinctValuesOf(x).Count, 4))
        {
            (x, dimensions) = (series, [x, .. dimensions.Where(dimension => dimension != series)]);
            series = TableDimensions.Series(fields, dimensions);
        }

        var (main, members) = (MeasureChoice.Main(fields), fields.DistinctValuesOf(series).Count);
        var areUnlike = fields.IsAutomatic
            && ((TableDimensions.IsIndicator(series) && members > MaxIndicators)
                || DifferInSize(fields, series, main));
        if (areUnlike || members > fields.MaxSeries)
        {
            fields = areUnlike ? RowChoice.OneMember(fields, series, main) : fields;
            fields = TotalRows.Without(TableDimensions.Reduce(fields, dimensions, main), x, main);
            var reason = $"A bar of {Quote(main)} for each {Quote(x)}, because {Quote(series)} does not fit beside it.";
            return BarChoice.Recommend(fields, x, MeasureChoice.Only(fields, main), reason) with
            {
                CombinesRows = true,
            };
        }

        (fields, var isRanking) = BarChoice.FitGroups(TotalRows.Without(fields, x, main), x, main, members);
        return LongTableChartRules.ForEachMember(fields, x, dimensions, ChartKind.Bar) with { IsRanking = isRanking };
    }

    public static Recommendation? CombinedBars(CandidateColumns fields)
    {
        if (fields.Measures.Count == 0 || fields.Hints.Group is not null
            || CategoryColumnChoice.Any(fields) is not { } names)
        {
            return null;
        }

        var main = MeasureChoice.Main(fields, prefersAmounts: true);
        var isAmount = Additivity.IsAmount(main) && !fields.Hints.SpecifiesColumns;
        var suitsDots = fields is { Measures.Count: > 1, Hints.X: null, Rows.Length: > CategoryColumnChoice.MaxNames };
        var suitsBoxes =
            IsSample(fields, names) && fields.DistinctValuesOf(names).Count <= CategoryColumnChoice.MaxNames;
        if (fields.Hints.Kind is null && !isAmount && (suitsDots || suitsBoxes))
        {
            return null;
        }

        fields = TotalRows.Without(TableDimensions.ReduceRecords(fields, main, shown: names), names, main);
        var drawn = fields.IsAutomatic && isAmount
            ? MeasureChoice.Only(fields, main)
            : BarChoice.Measures(fields, names, main);
        var reason = $"A bar with the {(Additivity.IsSummed(main, names) ? "sum" : "mean")} of {List(drawn.Columns)} "
            + $"for each {Quote(names)}, because each has several rows.";
        return BarChoice.Recommend(fields, names, drawn, reason) with { CombinesRows = fields.IsAutomatic };
    }

    public static Recommendation? CountedBars(CandidateColumns fields)
    {
        if (fields.Measures.Count > 0 || fields.Hints is not { Kind: not ChartKind.Line, Group: null }
            || CategoryColumnChoice.ToCount(fields) is not { } names)
        {
            return null;
        }

        var reason = $"A bar with the number of rows for each {Quote(names)}, because the table has no measure.";
        var answers = fields.IsAutomatic ? CategoryColumnChoice.CrossedWith(fields, names) : null;
        return BarChoice.Recommend(RowChoice.WithLegendTitle(fields, answers), names, new([], [], null), reason) with
        {
            Group = answers,
            IsStacked = answers is not null,
        };
    }

    /// <summary>Whether all members but one would have bars too short to see, like rates next to counts.</summary>
    private static bool DifferInSize(CandidateColumns fields, Column series, NumberColumn measure) =>
        fields.DistinctValuesOf(series).Sums(place => Math.Abs(fields.ValueAt(measure, place)))
            .OrderDescending().ToList()
            is [var largest, > 0 and var next, ..] && largest > next * 100;

    private static bool IsSample(CandidateColumns fields, Column names) =>
        fields.DistinctValuesOf(names).Count * MinRowsForSample <= fields.Rows.Length;
}
