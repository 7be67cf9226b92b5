using static Plotwire.Data.RecommendationText;

namespace Plotwire.Data;

/// <summary>The rules for a table with a row for each time, or for each time and entity.</summary>
internal static class TimeChartRules
{
    /// <summary>Months or weekdays with no more values than this are drawn as bars.</summary>
    private const int MaxNamedBars = 36;

    private const int MinEvents = 100;

    public static Recommendation? DotForEachEvent(CandidateColumns fields)
    {
        bool NamesEvents(Column text) => fields.Sampled(1024).DistinctValuesOf(text).Count > MinEvents / 2;
        if (fields is not { IsAutomatic: true, Time: TimeColumn { Periods: null } time, Measures.Count: > 0 }
            || fields.Rows.Length <= MinEvents || fields.Measures.Any(Additivity.IsAmount)
            || !fields.Categories.OfType<TextColumn>().Any(NamesEvents)
            || !HasUniqueTimes(fields, time) || TimeChoice.IsRegular(fields, time))
        {
            return null;
        }

        var drawn = MeasureChoice.Only(fields, MeasureChoice.Main(fields));
        var reason = $"A dot of {List(drawn.Columns)} for each row, because the rows are events at irregular times.";
        return fields.With(drawn.Note).Recommend(ChartKind.Scatter, reason) with { X = time, Y = drawn.Columns };
    }

    public static Recommendation? LineForEachMeasure(CandidateColumns fields)
    {
        if (fields is not { Time: { } time, Measures.Count: > 0, Hints.Group: null }
            || !HasUniqueTimes(fields, time) || RecordChartRules.IsLedger(fields, time))
        {
            return null;
        }

        if (InterleavedSeries.Find(fields) is { } entity)
        {
            return LongTableChartRules.ForEachMember(fields, time, [entity], ChartKind.Line);
        }

        var drawn = MeasureChoice.All(fields);
        var isFew = time is TextColumn
            ? fields.Rows.Length * drawn.Columns.Count <= MaxNamedBars
            : fields is { IsAutomatic: true, Rows.Length: 1 };
        var kind = isFew ? ChartKind.Bar : ChartKind.Line;
        var panels = drawn.Panels.Count > 0 ? ", in panels since their sizes or units differ" : "";
        var marks = isFew ? "Bars" : drawn.Columns.Count > 1 ? "Lines" : "A line";
        var reason = $"{marks} of {List(drawn.Columns)}{panels}, because each time in {Quote(time)} has one row.";
        return RowChoice.WithContext(fields.With(drawn.Note), drawn.Columns[0]).Recommend(kind, reason) with
        {
            X = time,
            Y = drawn.Columns,
            Panels = drawn.Panels,
        };
    }

    public static Recommendation? LineForEachEntity(CandidateColumns fields)
    {
        if (fields is not { Time: { } time, Measures.Count: > 0, MayGuessGroup: true })
        {
            return null;
        }

        // Countries' yearly series start at very different times, so low coverage is enough. In a ledger it is not.
        var isYearly = time is NumberColumn or TimeColumn { Periods: not null };
        var minCoverage = isYearly ? 0.1 : RecordChartRules.IsLedger(fields, time) ? 0.8 : 0.35;
        if (TableDimensions.Find(fields, time, minCoverage) is not { } dimensions)
        {
            return null;
        }

        var isFew = time is TextColumn && fields.Rows.Length <= MaxNamedBars;
        return LongTableChartRules.ForEachMember(fields, time, dimensions, isFew ? ChartKind.Bar : ChartKind.Line);
    }

    private static bool HasUniqueTimes(CandidateColumns fields, Column time) =>
        TimeChoice.IsAscending(fields, time)
        || (fields.DistinctValuesOf(time) is var times && times.Count >= times.Filled * 0.97);
}
