namespace Plotwire.Data;

/// <summary>
/// Finds the categories that, together with x, identify each row of a long table, and reduces them to one. A table from
/// a statistics office has such dimensions. A list of payments has none.
/// </summary>
internal static class TableDimensions
{
    private const int MaxCandidates = 24;
    private const int MaxDimensions = 6;
    private const int MaxRowsSearched = 20_000;

    /// <summary>The fraction of rows that must be unique. Real tables have a few duplicate rows.</summary>
    private const double UniqueShare = 0.97;

    /// <summary>The dimensions in the table's order, or null if the rows are records.</summary>
    /// <param name="fields">The rows and columns.</param>
    /// <param name="x">The column along the axis.</param>
    /// <param name="minCoverage">The minimum fraction of the x values that a series must have, on average.</param>
    public static List<Column>? Find(CandidateColumns fields, Column x, double minCoverage)
    {
        // A code column alone may identify the series, but try names first, because readers need names.
        fields = Sampled(fields.Where(place => !x.IsMissing(fields.Rows[place])), x);
        var names = fields.Categories.Where(column => fields.RoleOf(column) == ColumnRole.Category).ToList();
        return Search(fields with { Categories = names }, x, minCoverage)
            ?? (names.Count < fields.Categories.Count ? Search(fields, x, minCoverage) : null);
    }

    private static List<Column>? Search(CandidateColumns fields, Column x, double minCoverage)
    {
        var rows = fields.Rows.Length;
        var xs = fields.DistinctValuesOf(x);
        var candidates = fields.Categories.Where(column => column != x).Take(MaxCandidates)
            .Select(column => (Column: column, Levels: fields.DistinctValuesOf(column)))
            .Where(candidate => candidate.Levels.Count > 1 && candidate.Levels.Count * 1.5 <= rows)
            .Where(candidate => candidate.Levels.Filled * 2 > rows)
            .ToList();
        var chosen = new List<(Column Column, DistinctValues Levels)>();
        if (fields.Hints.Group is { } group)
        {
            chosen.Add((group, fields.DistinctValuesOf(group)));
        }

        int Cells(IEnumerable<DistinctValues> levels) => levels.Aggregate(xs, (all, next) => all.Cross(next)).Count;
        var cells = chosen.Aggregate(xs, (all, next) => all.Cross(next.Levels));
        while (cells.Count < rows * UniqueShare)
        {
            // If a code and a name split the rows equally well, prefer the name.
            var best = candidates
                .Select(candidate => (Candidate: candidate, Cells: cells.Cross(candidate.Levels)))
                .OrderByDescending(option => option.Cells.Count)
                .ThenBy(option => fields.RoleOf(option.Candidate.Column) != ColumnRole.Category)
                .ThenBy(option => option.Candidate.Levels.Count)
                .ThenBy(option => option.Candidate.Levels.Names.All(LooksLikeACode))
                .FirstOrDefault();
            if (best.Cells is null || best.Cells.Count == cells.Count || chosen.Count == MaxDimensions)
            {
                return null;
            }

            chosen.Add(best.Candidate);
            cells = best.Cells;
        }

        // A category that was chosen early may be redundant after later ones are added.
        foreach (var spare in chosen.Where(dimension => dimension.Column != fields.Hints.Group).ToList())
        {
            if (Cells(chosen.Where(other => other != spare).Select(other => other.Levels)) == cells.Count)
            {
                chosen.Remove(spare);
            }
        }

        var series = chosen.Count == 0
            ? 0
            : chosen.Select(pair => pair.Levels).Aggregate((all, next) => all.Cross(next)).CountWithBlank;
        var isDense = series > 0 && rows >= series * Math.Max(1.5, xs.Count * minCoverage);
        return isDense ? [.. chosen.Select(pair => pair.Column).OrderBy(fields.IndexOf)] : null;
    }

    /// <summary>The dimension that gets a series for each member. Prefers locations, and units last.</summary>
    public static Column Series(CandidateColumns fields, List<Column> dimensions) =>
        fields.Hints.Group ?? dimensions.MinBy(column =>
            fields.Hints.SpecifiesColumns ? 0
            : IsIndicator(column) ? 2
            : ColumnWords.Locations.IsIn(ColumnNameWords.Of(column.Name)) ? 0
            : 1)!;

    /// <summary>
    /// Reduces the other dimensions. Amounts are summed later over a dimension that has no total. Any other dimension
    /// keeps one member, because a sum of rates, or of parts and their total, would be wrong.
    /// </summary>
    public static CandidateColumns Reduce(CandidateColumns fields, IEnumerable<Column> others, NumberColumn measure)
    {
        var isSummed = Additivity.IsAmount(measure);
        foreach (var dimension in fields.Hints.SpecifiesColumns ? [] : others)
        {
            if (!isSummed || IsIndicator(dimension)
                || fields.DistinctValuesOf(dimension).Names.Any(TotalDetector.IsNamedAsWhole))
            {
                fields = RowChoice.OneMember(fields, dimension, measure);
            }
        }

        return RowChoice.WithContext(fields, measure);
    }

    /// <summary>Prepares records for summing: removes total rows, and keeps one currency or unit.</summary>
    public static CandidateColumns ReduceRecords(CandidateColumns fields, NumberColumn? measure, Column? shown = null)
    {
        foreach (var column in fields.Categories.Take(MaxCandidates).Where(column => column != shown))
        {
            var isCurrency = ColumnWords.Currencies.Is(ColumnNameWords.Of(column.Name));
            fields = measure is not null && !fields.Hints.SpecifiesColumns
                && (isCurrency || HasMixedUnits(fields, column, measure))
                ? RowChoice.OneMember(fields, column, measure)
                : TotalRows.WithoutNamed(fields, column);
        }

        return fields;
    }

    /// <summary>Whether the members of a category measure different things.</summary>
    public static bool IsIndicator(Column category) => ColumnNameWords.Of(category.Name) is var name
        && (ColumnWords.Indicators.IsIn(name) || name.Key is "seriesname" or "seriescode");

    public static bool LooksLikeACode(string name) =>
        (name.Length <= 2 || !name.Any(char.IsLower)) && !name.Contains(' ') && name.All(char.IsAscii);

    /// <summary>Whether a category's members seem to use different units, like swims in m and runs in km.</summary>
    private static bool HasMixedUnits(CandidateColumns fields, Column category, NumberColumn measure)
    {
        const int MaxMembers = 40;
        const int MinRows = 5;
        const double MinRatio = 30;
        var sample = fields.Sampled(4096);
        var members = sample.DistinctValuesOf(category);
        if (members.Count > MaxMembers || !ColumnWords.Distances.IsIn(ColumnNameWords.Of(measure.Name)))
        {
            return false;
        }

        var rows = members.Sums(place => sample.ValueAt(measure, place) > 0 ? 1 : 0);
        var means = members.Sums(place => sample.ValueAt(measure, place)).Zip(rows)
            .Where(member => member.Second >= MinRows)
            .Select(member => member.First / member.Second)
            .ToList();
        return means.Count > 1 && means.Max() > means.Min() * MinRatio;
    }

    /// <summary>Samples all rows of some x values, so that duplicates in the table stay in the sample.</summary>
    private static CandidateColumns Sampled(CandidateColumns fields, Column x)
    {
        if (fields.Rows.Length <= MaxRowsSearched)
        {
            return fields;
        }

        var xs = fields.DistinctValuesOf(x);
        var stride = Math.Max(1, Math.Min(xs.Count / 4, fields.Rows.Length / MaxRowsSearched));
        return fields.Where(place => xs.Codes[place] % stride == 0);
    }
}
