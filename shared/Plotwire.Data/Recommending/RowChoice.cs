namespace Plotwire.Data;

/// <summary>Leaves out the rows that would make a chart unreadable, and adds a note about them.</summary>
internal static class RowChoice
{
    private const int MaxContextColumns = 3;

    /// <summary>If a category has too many members, keeps the rows of those with the largest values.</summary>
    /// <param name="fields">The rows and columns.</param>
    /// <param name="category">The column whose members are ranked.</param>
    /// <param name="measures">The measures to rank by. If empty, members are ranked by row count.</param>
    /// <param name="most">The number of members to keep.</param>
    /// <param name="byMean">Whether to rank by the mean of a member's rows instead of their sum.</param>
    public static CandidateColumns Largest(
        CandidateColumns fields, Column category, IReadOnlyList<NumberColumn> measures, int most, bool byMean = false)
    {
        var members = fields.DistinctValuesOf(category);
        var count = members.CountWithBlank;
        if (count <= most)
        {
            return fields;
        }

        double Size(int place) => measures.Count == 0
            ? 1
            : measures.Select(measure => fields.ValueAt(measure, place)).Where(double.IsFinite)
                .DefaultIfEmpty(double.NaN).Sum();
        var sums = members.Sums(Size);
        var rows = members.Sums(place => double.IsFinite(Size(place)) ? 1 : 0);


        // A member with one large value must not outrank a member that has a complete series.
        var fewestRows = fields.Time is null ? 1 : rows.Order().ElementAt(rows.Length / 2);
        double Rank(int member) =>
            rows[member] == 0 ? -1 : Math.Abs(sums[member] / (byMean ? Math.Max(rows[member], fewestRows) : 1));

        // Row order changes the last digits of a sum. Rounding to float stops those digits from breaking a tie.
        var kept = Enumerable.Range(0, members.Count)
            .OrderByDescending(member => (float)Rank(member))
            .ThenBy(member => members.Names[member], StringComparer.Ordinal)
            .Take(most)
            .ToHashSet();
        var hasBothSigns = kept.Any(member => sums[member] < 0) && sums.Any(sum => sum > 0);
        var which = measures.Count == 0 ? "most frequent" : hasBothSigns ? "furthest from 0" : "largest";
        return fields.Where(place => kept.Contains(members.Codes[place])).With(new ChartNote(
            $"The {kept.Count} {which} of {RecommendationText.Count(count)}",
            $"{RecommendationText.Quote(category)} has {RecommendationText.Count(count)} values, "
            + $"so the {kept.Count} {which} are drawn. Use 'filter' to choose others."));
    }

    /// <summary>Keeps one member of a category: its total, or else the most complete and largest member.</summary>
    public static CandidateColumns OneMember(CandidateColumns fields, Column category, NumberColumn measure)
    {
        var members = fields.DistinctValuesOf(category);
        if (members.Count < 2)
        {
            return fields;
        }

        var rows = members.Sums(place => fields.ValueAt(measure, place) is 0 or double.NaN ? 0 : 1);
        var sums = members.Sums(place => Math.Abs(fields.ValueAt(measure, place)));
        var fullest = rows.Max();
        bool IsWhole(int member) => rows[member] * 2 >= fullest && TotalDetector.IsNamedAsWhole(members.Names[member]);
        var chosen = Enumerable.Range(0, members.Count)
            .OrderByDescending(member => (IsWhole(member), rows[member], (float)sums[member]))
            .ThenBy(member => members.Names[member], StringComparer.Ordinal)
            .First();
        var name = members.Names[chosen];
        return fields.Where(place => members.Codes[place] == chosen).With(new ChartNote(
            $"{RecommendationText.Shorten(category.Name)}: {RecommendationText.Shorten(name)}",
            $"{RecommendationText.Quote(category)} has {RecommendationText.Count(members.Count)} values, "
            + $"and only {RecommendationText.Quote(name)} is drawn. "
            + "Use 'filter' to choose another, or 'aggregate' to combine them."));
    }

    /// <summary>Adds a subtitle for a column named <c>Value</c>, if constant columns say what it measures.</summary>
    public static CandidateColumns WithContext(CandidateColumns fields, NumberColumn measure)
    {
        if (fields.Hints.SpecifiesColumns || !ColumnWords.GenericNames.Is(ColumnNameWords.Of(measure.Name)))
        {
            return fields;
        }

        var facts = fields.Categories
            .Where(column => fields.RoleOf(column) == ColumnRole.Category && column is TextColumn)
            .Where(column => ColumnNameWords.Of(column.Name) is var name
                && (ColumnWords.Indicators.IsIn(name) || name.Key == "seriesname"))
            .Select(column => fields.DistinctValuesOf(column) is { Count: 1 } levels
                ? RecommendationText.Shorten(levels.Names[0].Trim())
                : null)
            .OfType<string>()
            .Where(fact => fact != "units"
                && !fields.Notes.Exists(note => note.Subtitle?.EndsWith(fact, StringComparison.Ordinal) == true))
            .Take(MaxContextColumns)
            .ToList();
        return facts.Count == 0
            ? fields
            : fields with { Notes = fields.Notes.Insert(0, new(string.Join(", ", facts))) };
    }

    /// <summary>Adds the group column's name if the legend is only "0, 1" or "Yes, No".</summary>
    public static CandidateColumns WithLegendTitle(CandidateColumns fields, Column? group) =>
        group is not null && fields.Hints.Group is null && fields.DistinctValuesOf(group).Names.All(
            name => group is NumberColumn || name.ToLowerInvariant() is "true" or "false" or "yes" or "no" or [_])
            ? fields.With(new ChartNote($"By {RecommendationText.Shorten(group.Name)}"))
            : fields;

    /// <summary>Removes the rows that have none of the measures, such as section headings.</summary>
    public static CandidateColumns WithValues(CandidateColumns fields, IReadOnlyList<NumberColumn> measures)
    {
        var filled = fields.Where(place => !measures.All(measure => measure.IsMissing(fields.Rows[place])));
        var empty = fields.Rows.Length - filled.Rows.Length;
        return !fields.IsAutomatic || empty == 0 ? fields : filled.With(new ChartNote(
            null, $"Left out {ReadLog.Count(empty, "row")} without a value in {RecommendationText.List(measures)}."));
    }

    /// <summary>The latest row of each name.</summary>
    public static CandidateColumns Latest(CandidateColumns fields, Column names, Column time)
    {
        var members = fields.DistinctValuesOf(names);
        var latest = Enumerable.Range(0, fields.Rows.Length)
            .GroupBy(place => members.Codes[place])
            .Select(places => places.MaxBy(place => TimeChoice.ValueAt(time, fields.Rows[place])))
            .ToHashSet();
        return fields.Where(latest.Contains)
            .With(new ChartNote($"The latest {RecommendationText.Shorten(time.Name)} of each"));
    }
}
