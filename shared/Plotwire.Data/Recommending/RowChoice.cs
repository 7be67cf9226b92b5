namespace Plotwire.Data;

/// <summary>Leaves out the rows that would spoil a chart, and notes which they were.</summary>
internal static class RowChoice
{
    private const int MostContextColumns = 3;

    /// <summary>The rows of the members of a category that have the largest values, if there are too many.</summary>
    /// <param name="fields">The rows and columns.</param>
    /// <param name="category">The column whose members are ranked.</param>
    /// <param name="measures">What they are ranked by. With none, it is their number of rows.</param>
    /// <param name="most">The number of members to keep.</param>
    /// <param name="byMean">Whether a member's size is the mean of its rows, and not their sum.</param>
    public static CandidateColumns Largest(
        CandidateColumns fields, Column category, IReadOnlyList<NumberColumn> measures, int most, bool byMean = false)
    {
        var members = fields.LevelsOf(category);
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


        // A member with a single large value must not push out one that has a whole line.
        var fewestRows = fields.Time is null ? 1 : rows.Order().ElementAt(rows.Length / 2);
        double Rank(int member) =>
            rows[member] == 0 ? -1 : Math.Abs(sums[member] / (byMean ? Math.Max(rows[member], fewestRows) : 1));

        // Rounding keeps the order of the rows, which changes the last digits of a sum, from breaking a tie.
        var kept = Enumerable.Range(0, members.Count)
            .OrderByDescending(member => (float)Rank(member))
            .ThenBy(member => members.Names[member], StringComparer.Ordinal)
            .Take(most)
            .ToHashSet();
        var hasBothSigns = kept.Any(member => sums[member] < 0) && sums.Any(sum => sum > 0);
        var which = measures.Count == 0 ? "most frequent" : hasBothSigns ? "furthest from 0" : "largest";
        return fields.Where(place => kept.Contains(members.Codes[place])).With(new ChartNote(
            $"The {kept.Count} {which} of {RecommendationText.Count(count)}",
            $"{RecommendationText.Quote(category)} has {RecommendationText.Count(count)} values, so the {kept.Count} {which} are drawn. "
            + "Use 'filter' to choose others."));
    }

    /// <summary>
    /// The rows of one member of a category: its total if it has one, or else its fullest and largest.
    /// </summary>
    public static CandidateColumns OneMember(CandidateColumns fields, Column category, NumberColumn measure)
    {
        var members = fields.LevelsOf(category);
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
            $"{RecommendationText.Quote(category)} has {RecommendationText.Count(members.Count)} values, and only {RecommendationText.Quote(name)} is "
            + "drawn. Use 'filter' to choose another, or 'aggregate' to combine them."));
    }

    /// <summary>
    /// Says what a column called <c>Value</c> measures, where columns beside it name that for every row.
    /// </summary>
    public static CandidateColumns WithContext(CandidateColumns fields, NumberColumn measure)
    {
        if (fields.Hints.NamesColumns || !ColumnWords.Placeholders.Is(ColumnNameWords.Of(measure.Name)))
        {
            return fields;
        }

        var facts = fields.Categories
            .Where(column => fields.RoleOf(column) == ColumnRole.Category && column is TextColumn)
            .Where(column => ColumnNameWords.Of(column.Name) is var name
                && (ColumnWords.Indicators.IsIn(name) || name.Key == "seriesname"))
            .Select(column => fields.LevelsOf(column) is { Count: 1 } levels
                ? RecommendationText.Shorten(levels.Names[0].Trim())
                : null)
            .OfType<string>()
            .Where(fact => fact != "units"
                && !fields.Notes.Exists(note => note.Subtitle?.EndsWith(fact, StringComparison.Ordinal) == true))
            .Take(MostContextColumns)
            .ToList();
        return facts.Count == 0
            ? fields
            : fields with { Notes = fields.Notes.Insert(0, new(string.Join(", ", facts))) };
    }

    /// <summary>Names the column behind a legend such as "0, 1" or "Yes, No", which says nothing by itself.</summary>
    public static CandidateColumns WithLegendTitle(CandidateColumns fields, Column? group) =>
        group is not null && fields.Hints.Group is null && fields.LevelsOf(group).Names.All(
            name => group is NumberColumn || name.ToLowerInvariant() is "true" or "false" or "yes" or "no" or [_])
            ? fields.With(new ChartNote($"By {RecommendationText.Shorten(group.Name)}"))
            : fields;

    /// <summary>Without the rows that have none of the measures, such as the headings of sections.</summary>
    public static CandidateColumns WithValues(CandidateColumns fields, IReadOnlyList<NumberColumn> measures)
    {
        var filled = fields.Where(place => !measures.All(measure => measure.IsMissing(fields.Rows[place])));
        var empty = fields.Rows.Length - filled.Rows.Length;
        return !fields.IsOpen || empty == 0 ? fields : filled.With(new ChartNote(
            null, $"Left out {ReadLog.Count(empty, "row")} without a value in {RecommendationText.List(measures)}."));
    }

    /// <summary>The latest row of each name.</summary>
    public static CandidateColumns Latest(CandidateColumns fields, Column names, Column time)
    {
        var members = fields.LevelsOf(names);
        var latest = Enumerable.Range(0, fields.Rows.Length)
            .GroupBy(place => members.Codes[place])
            .Select(places => places.MaxBy(place => TimeChoice.ValueAt(time, fields.Rows[place])))
            .ToHashSet();
        return fields.Where(latest.Contains).With(new ChartNote($"The latest {RecommendationText.Shorten(time.Name)} of each"));
    }
}
