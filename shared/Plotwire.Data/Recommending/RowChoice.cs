namespace Plotwire.Data;

/// <summary>Leaves out the rows that would spoil a chart, and notes which they were.</summary>
internal static class RowChoice
{
    private const int MostContextColumns = 3;

    /// <summary>Without the members of a category that add up the others.</summary>
    public static Fields WithoutTotals(Fields fields, Column category, NumberColumn? measure)
    {
        if (fields.Hints.NamesColumns)
        {
            return fields;
        }

        var members = fields.LevelsOf(category);
        var sums = members.Sums(place => measure is null ? 0 : fields.ValueAt(measure, place));
        return Without(fields, members, Totals.Among(members, sums));
    }

    /// <summary>Without the rows that are labelled <c>Total</c> in a column.</summary>
    public static Fields WithoutNamedTotals(Fields fields, Column labels)
    {
        if (fields.Hints.NamesColumns || labels is not TextColumn)
        {
            return fields;
        }

        var members = fields.LevelsOf(labels);
        var totals = Enumerable.Range(0, members.Count).Where(member => Totals.IsNamedAsTotal(members.Names[member])).ToList();
        return totals.Count < members.Count || members.Filled < fields.Rows.Length ? Without(fields, members, totals) : fields;
    }

    /// <summary>The rows of the members of a category that have the largest values, if there are too many.</summary>
    /// <param name="fields">The rows and columns.</param>
    /// <param name="category">The column whose members are ranked.</param>
    /// <param name="measures">What they are ranked by. With none, it is their number of rows.</param>
    /// <param name="most">The number of members to keep.</param>
    /// <param name="byMean">Whether a member's size is the mean of its rows, and not their sum.</param>
    public static Fields Largest(
        Fields fields, Column category, IReadOnlyList<NumberColumn> measures, int most, bool byMean = false)
    {
        var members = fields.LevelsOf(category);
        var count = members.Count + (members.Filled < fields.Rows.Length ? 1 : 0);
        if (count <= most)
        {
            return fields;
        }

        double Size(int place) => measures.Count == 0
            ? 1
            : measures.Select(measure => fields.ValueAt(measure, place)).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Sum();
        var sums = members.Sums(Size);
        var rows = members.Sums(place => double.IsFinite(Size(place)) ? 1 : 0);

        // Rounding keeps the order of the rows, which changes the last digits of a sum, from breaking a tie.
        var kept = Enumerable.Range(0, members.Count)
            .OrderByDescending(member => rows[member] == 0 ? -1 : (float)Math.Abs(sums[member] / (byMean ? rows[member] : 1)))
            .ThenBy(member => members.Names[member], StringComparer.Ordinal)
            .Take(most)
            .ToHashSet();
        var which = measures.Count == 0 ? "most frequent" : "largest";
        return fields.Where(place => kept.Contains(members.Codes[place])).With(new ChartNote(
            $"The {kept.Count} {which} of {Phrases.Count(count)}",
            $"{Phrases.Quote(category)} has {Phrases.Count(count)} values, so the {kept.Count} {which} are drawn. "
            + "Use 'filter' to choose others."));
    }

    /// <summary>The rows of one member of a category: its total if it has one, or else its fullest and largest.</summary>
    public static Fields OneMember(Fields fields, Column category, NumberColumn measure)
    {
        var members = fields.LevelsOf(category);
        if (members.Count < 2)
        {
            return fields;
        }

        var rows = members.Sums(place => measure.IsMissing(fields.Rows[place]) ? 0 : 1);
        var sums = members.Sums(place => Math.Abs(fields.ValueAt(measure, place)));
        var chosen = Enumerable.Range(0, members.Count)
            .OrderByDescending(member => (rows[member] > 0 && Totals.IsNamedAsWhole(members.Names[member]), rows[member], (float)sums[member]))
            .ThenBy(member => members.Names[member], StringComparer.Ordinal)
            .First();
        var name = members.Names[chosen];
        return fields.Where(place => members.Codes[place] == chosen).With(new ChartNote(
            $"{Phrases.Shorten(category.Name)}: {Phrases.Shorten(name)}",
            $"{Phrases.Quote(category)} has {Phrases.Count(members.Count)} values, and only {Phrases.Quote(name)} is "
            + "drawn. Use 'filter' to choose another, or 'aggregate' to combine them."));
    }

    /// <summary>Says what a column called <c>Value</c> measures, where columns beside it name that for every row.</summary>
    public static Fields WithContext(Fields fields, NumberColumn measure)
    {
        if (fields.Hints.NamesColumns || !ColumnWords.Placeholders.Is(ColumnName.Of(measure.Name)))
        {
            return fields;
        }

        var facts = fields.Categories
            .Where(column => fields.RoleOf(column) == ColumnRole.Category && column is TextColumn)
            .Where(column => ColumnName.Of(column.Name) is var name && (ColumnWords.Indicators.IsIn(name) || name.Key == "seriesname"))
            .Select(column => fields.LevelsOf(column) is { Count: 1 } levels ? Phrases.Shorten(levels.Names[0].Trim()) : null)
            .OfType<string>()
            .Where(fact => fact != "units" && !fields.Notes.Exists(note => note.Subtitle?.EndsWith(fact, StringComparison.Ordinal) == true))
            .Take(MostContextColumns)
            .ToList();
        return facts.Count == 0 ? fields : fields with { Notes = fields.Notes.Insert(0, new(string.Join(", ", facts))) };
    }

    private static Fields Without(Fields fields, Levels members, List<int> totals)
    {
        if (totals.Count == 0)
        {
            return fields;
        }

        var names = totals.ConvertAll(member => members.Names[member].Trim());
        var (isTotal, isOne) = (totals.ToHashSet(), names.Count == 1);
        return fields.Where(place => !isTotal.Contains(members.Codes[place])).With(new ChartNote(
            isOne ? $"Without {Phrases.Quote(names[0])}" : $"Without {names.Count} totals",
            $"{Phrases.List(names)} {(isOne ? "is a total" : "are totals")} of other rows, and left out. "
            + $"Name the columns in 'x' and 'y' to draw {(isOne ? "it" : "them")}."));
    }
}
