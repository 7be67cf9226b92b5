using static Plotwire.Data.RecommendationText;

namespace Plotwire.Data;

/// <summary>The rules for measurements that have neither a time nor a name.</summary>
internal static class NumericChartRules
{
    private const int MaxColours = 8;
    private const int MaxBoxes = 30;

    public static Recommendation? LineAlongSequence(CandidateColumns fields)
    {
        if (!fields.Allows(ChartKind.Line) || Sequence(fields) is not { } x)
        {
            return null;
        }

        fields = fields with { Measures = [.. fields.Measures.Where(measure => measure != x)] };
        if (fields.Measures.Count == 0)
        {
            return null;
        }

        var repeats = !TimeChoice.IsAscending(fields, x)
            && fields.DistinctValuesOf(x) is var steps && steps.Count < steps.Filled;
        if (repeats || fields.Hints.Group is not null)
        {
            return TableDimensions.Find(fields, x, minCoverage: 0.6) is { } dimensions
                ? LongTableChartRules.ForEachMember(fields, x, dimensions, ChartKind.Line)
                : null;
        }

        var drawn = MeasureChoice.All(fields);
        var marks = drawn.Columns.Count > 1 ? "Lines" : "A line";
        var reason = $"{marks} of {List(drawn.Columns)}, because {Quote(x)} rises in even steps.";
        return fields.With(drawn.Note).Recommend(ChartKind.Line, reason) with
        {
            X = x,
            Y = drawn.Columns,
            Panels = drawn.Panels,
        };
    }

    public static Recommendation? Scatter(CandidateColumns fields)
    {
        var named = fields.Hints.Y;
        var free = MeasureChoice.Candidates(fields with { Hints = fields.Hints with { Y = [] } }).Except(named)
            .OrderBy(measure => fields.IsAutomatic && MeasureChoice.IsCoarse(fields, measure))
            .ThenBy(measure => fields.Hints.X is null || measure.Name is not ("y" or "Y"))
            .ToList();
        var x = fields.Hints.X ?? (named.Count == 1 ? null : free.FirstOrDefault());
        var y = named.Count > 0 ? named : [.. free.Where(measure => measure != x).Take(1)];
        if (fields.Hints.Kind is not null || x is not NumberColumn || y.Count == 0
            || (fields.IsAutomatic && MeasureChoice.IsCoarse(fields, y[0])))
        {
            return null;
        }

        if (fields.IsAutomatic && fields.Rows.All(row => x.IsMissing(row) || y[0].IsMissing(row)))
        {
            return null;
        }

        var group = fields.Hints.Group ?? ColourCategory(fields, Math.Min(MaxColours, fields.MaxSeries / y.Count));
        var note = MeasureChoice.Only(fields, [.. fields.Measures.Where(one => one == x || y.Contains(one))]).Note;
        var reason = $"A dot for each row, because {List([x, .. y])} are measures with no time or name.";
        return RowChoice.WithLegendTitle(fields, group).With(note).Recommend(ChartKind.Scatter, reason) with
        {
            X = x,
            Y = y,
            AreLog = (NeedsLogScale(fields, (NumberColumn)x), NeedsLogScale(fields, y[0])),
            Group = group,
        };
    }

    public static Recommendation? Boxes(CandidateColumns fields)
    {
        if (fields is not { Hints.Kind: null, Measures.Count: > 0 }
            || (CategoryColumnChoice.Any(fields) ?? fields.Hints.Group) is not { } names
            || fields.DistinctValuesOf(names).Count > MaxBoxes)
        {
            return null;
        }

        var drawn = MeasureChoice.Only(fields, MeasureChoice.Main(fields));
        var reason = $"A box of {List(drawn.Columns)} for each {Quote(names)}, because each has many rows.";
        return fields.With(drawn.Note).Recommend(ChartKind.Box, reason) with
        {
            X = names,
            Y = drawn.Columns,
            Group = fields.Hints.Group,
        };
    }

    public static Recommendation? Histogram(CandidateColumns fields)
    {
        if (fields is not { Hints.Kind: null, Measures.Count: > 0 })
        {
            return null;
        }

        var drawn = MeasureChoice.Only(fields, MeasureChoice.Main(fields));
        var reason = $"A histogram, because {List(drawn.Columns)} is a measure with no time or name.";
        return fields.With(drawn.Note).Recommend(ChartKind.Histogram, reason) with
        {
            Y = drawn.Columns,
            Group = fields.Hints.Group,
        };
    }

    /// <summary>Whether half of the values would lie in the first hundredth of a linear axis.</summary>
    private static bool NeedsLogScale(CandidateColumns fields, NumberColumn measure)
    {
        var values = fields.Sampled(4096).Rows.Select(row => measure.Values.Span[row]).Where(double.IsFinite).Order();
        return fields is { IsAutomatic: true, Hints.NeedsOneAxis: false } && values.ToList() is { Count: >= 30 } sorted
            && sorted[^1] > sorted[sorted.Count / 2] * 100 && !fields.Rows.Any(row => measure.Values.Span[row] <= 0);
    }

    /// <summary>The first category with few enough members to give each a colour.</summary>
    private static Column? ColourCategory(CandidateColumns fields, int most) => fields.Categories
        .Where(column => fields.RoleOf(column) == ColumnRole.Category)
        .Take(MaxColours)
        .FirstOrDefault(column => fields.DistinctValuesOf(column) is { Count: > 1 } members
            && members.CountWithBlank <= most && members.Count * 2 <= members.Filled);

    /// <summary>The job's x, or else the first number column, if its values are evenly spaced.</summary>
    private static NumberColumn? Sequence(CandidateColumns fields)
    {
        var first = fields.Hints.X ?? fields.Profile.Table.Columns.OfType<NumberColumn>()
            .Except([.. fields.Hints.Y, .. fields.Hints.Y2])
            .Where(column => column != fields.Hints.Group && fields.RoleOf(column) != ColumnRole.Category)
            .FirstOrDefault(column => !OnlyNamesRows(fields, column));
        if (first is not NumberColumn x)
        {
            return null;
        }

        var isAsked = fields.Hints is { Kind: ChartKind.Line, X: not null };
        return isAsked || (TimeChoice.Steps(fields, x) is [_, _, _, ..] steps && NumberRoles.Evenness(steps) >= 0.99)
            ? x
            : null;
    }

    private static bool OnlyNamesRows(CandidateColumns fields, NumberColumn column) =>
        fields.RoleOf(column) == ColumnRole.Identifier && ColumnNameWords.Of(column.Name) is var name
        && (NumberRoles.HasIdentifierName(name) || (fields.Measures.Count > 1 && NumberRoles.HasRowNumberName(name)));
}
