namespace Plotwire.Data;

/// <summary>The measures to draw together, their panels, and a note about those left out.</summary>
internal sealed record DrawnMeasures(
    IReadOnlyList<NumberColumn> Columns, IReadOnlyList<IReadOnlyList<string>> Panels, ChartNote? Note);

/// <summary>Chooses which of a table's measures to draw.</summary>
internal static class MeasureChoice
{
    private const int SampleSize = 1024;
    private const int MaxCategoriesTried = 6;
    private const int MinRowsPerMember = 4;
    private const int MaxCoarseValues = 10;

    /// <summary>The measures that the job names, or else those that are worth drawing.</summary>
    public static IReadOnlyList<NumberColumn> Candidates(CandidateColumns fields)
    {
        var hints = fields.Hints;
        if (hints.Y.Count > 0)
        {
            return hints.Y;
        }

        var all = fields.Profile.Measures
            .Where(measure => measure != hints.X && measure != hints.Group && !hints.Y2.Contains(measure))
            .Where(measure => fields.Rows.Any(row => double.IsFinite(measure.Values.Span[row])))
            .ToList();
        if (!fields.IsAutomatic || all.Count < 2)
        {
            return all;
        }

        var useful = all.FindAll(measure => !IsQualifier(measure) && !IsConstant(fields, measure));
        return useful.Count > 0 ? useful : all;
    }

    /// <summary>The measure to draw if only one fits: the first with enough values and the best name.</summary>
    public static NumberColumn Main(CandidateColumns fields, bool prefersAmounts = false)
    {
        if (fields.Measures is [var only])
        {
            return only;
        }

        var sample = fields.Sampled(SampleSize);
        int Rank(NumberColumn measure) => ColumnNameWords.Of(measure.Name) switch
        {
            var name when ColumnWords.GenericNames.Is(name) => 0,
            _ when !prefersAmounts || !Additivity.IsAmount(measure) => IsCoarse(sample, measure) ? 5 : 4,
            var name when Additivity.IsNamedAsMoney(name) => 1,
            _ => Additivity.IsMoney(measure) ? 2 : 3,
        };
        bool IsSparse(NumberColumn measure) => sample.Rows.Count(measure.IsMissing) > sample.Rows.Length * 0.8;

        var categories = fields.Categories.Take(MaxCategoriesTried).Select(sample.DistinctValuesOf)
            .Where(members => members.Count > 1 && members.Count * MinRowsPerMember <= members.Filled)
            .ToList();
        return fields.Measures.OrderBy(IsSparse).ThenBy(Rank)
            .FirstOrDefault(measure => !categories.Exists(members => IsConstantPerMember(sample, measure, members)))
            ?? fields.Measures[0];
    }

    /// <summary>Whether a measure has few distinct values for its rows, like a grade or a coded answer.</summary>
    public static bool IsCoarse(CandidateColumns fields, NumberColumn measure) =>
        fields.Sampled(SampleSize).DistinctValuesOf(measure) is { Count: <= MaxCoarseValues } values
        && values.Count * 10 <= values.Filled;

    /// <summary>The measures that the job names, or else the given ones with a warning about the rest.</summary>
    public static DrawnMeasures Only(CandidateColumns fields, params IReadOnlyList<NumberColumn> drawn) =>
        fields.Hints.Y.Count > 0
            ? new(fields.Hints.Y, [], null)
            : new(drawn, [], NotDrawn([.. fields.Measures.Except(drawn)]));

    public static ChartNote? NotDrawn(List<NumberColumn> measures) => measures.Count == 0 ? null : new(
        null,
        $"{RecommendationText.List(measures)} {(measures.Count == 1 ? "is" : "are")} not drawn. "
        + "Set 'y' to choose the columns.");

    /// <summary>As many measures as stay readable, in separate panels if their sizes or units differ.</summary>
    public static DrawnMeasures All(CandidateColumns fields, int mostPanels = ScaleGroups.MaxPanels)
    {
        var (measures, most) = (fields.Measures, fields.SeriesToDraw(fields.Measures.Count));
        if (fields.Hints.Y.Count > 0 || measures.Count == 1)
        {
            return Only(fields, measures);
        }

        var sample = fields.Sampled(SampleSize * 8).Rows;
        var sizes = measures.ToDictionary(
            measure => measure, measure => ScaleGroups.SizeOf(sample.Select(row => measure.Values.Span[row])));
        var areAlike = measures.DistinctBy(measure => ScaleGroups.KindOf(measure.Name, measure.Unit)).Count() == 1;
        var largest = measures.OrderByDescending(measure => sizes[measure]).Take(most).ToList();
        if (measures.Count > most && areAlike && ScaleGroups.Of(largest, measure => ("", sizes[measure])).Count == 1)
        {
            var only = Only(fields, [.. measures.Where(largest.Contains)]);
            var subtitle = $"The {most} largest of {measures.Count} columns";
            return only with { Note = only.Note! with { Subtitle = subtitle } };
        }

        var groups = fields.Hints.NeedsOneAxis || fields.Hints.Y2.Count > 0
            ? [[.. measures]]
            : ScaleGroups.Of(
                measures,
                measure => (ScaleGroups.KindOf(measure.Name, measure.Unit), sizes[measure]),
                fields.IsAutomatic);
        var kept = groups.OrderBy(group => group.TrueForAll(measure => IsCoarse(fields, measure)))
            .Take(mostPanels).SelectMany(group => group).ToHashSet();
        var drawn = Only(fields, [.. measures.Where(kept.Contains).Take(most)]);
        var panels = groups.Select(group => group.Intersect(drawn.Columns).Select(measure => measure.Name).ToList())
            .Where(names => names.Count > 0)
            .ToList();
        return drawn with
        {
            Panels = panels.Count > 1 ? panels : [],
            Note = drawn.Note is null
                ? null
                : drawn.Note with { Subtitle = $"{drawn.Columns.Count} of {measures.Count} columns" },
        };
    }

    /// <summary>
    /// The parts of the table's total, if the measure is one of them and they are few enough to stack.
    /// </summary>
    public static IReadOnlyList<NumberColumn>? PartsWith(CandidateColumns fields, NumberColumn measure) =>
        fields.IsAutomatic && fields.Profile.PartsOfTotal.Intersect(fields.Measures).ToList() is { Count: > 1 } parts
        && parts.Count <= fields.MaxSeries && parts.Contains(measure)
            ? parts
            : null;

    private static bool IsQualifier(NumberColumn measure) =>
        ColumnWords.Qualifiers.IsIn(ColumnNameWords.Of(measure.Name));

    /// <summary>Whether a measure is constant within each member of a category.</summary>
    private static bool IsConstantPerMember(CandidateColumns fields, NumberColumn measure, DistinctValues members) =>
        members.Cross(fields.DistinctValuesOf(measure)).Count <= members.Count + 1;

    /// <summary>A constant target or limit is still worth drawing next to one or two other measures.</summary>
    private static bool IsConstant(CandidateColumns fields, NumberColumn measure)
    {
        var values = fields.Rows.Select(row => measure.Values.Span[row]).Where(double.IsFinite);
        var first = values.First();
        var isTarget = fields.Profile.Measures.Count <= 3 && ColumnWords.Targets.IsIn(ColumnNameWords.Of(measure.Name));
        return !isTarget && values.Skip(3).Any() && values.All(value => value == first);
    }
}
