using static Plotwire.Data.Phrases;

namespace Plotwire.Data;

/// <summary>The rules that give a bar to each name.</summary>
internal static class CategoryRules
{
    /// <summary>With more names than this, the bars are a ranking of the largest.</summary>
    private const int MostNames = 30;

    private const int RankingLength = 25;
    private const int MostBars = 72;

    /// <summary>Ages and other ranges keep their order, and a reader can infer the labels that do not fit.</summary>
    private const int MostRanges = 120;

    private const int MostNamesInPanels = 12;

    /// <summary>With fewer rows than this to a name, the rows are figures to compare and not samples.</summary>
    private const int RowsForASample = 6;

    public static Recommendation? BarForEachColumn(Fields fields)
    {
        if (fields is not { Rows: [var row], Measures.Count: > 1, Hints: { NamesColumns: false, Y2.Count: 0, Kind: null or ChartKind.Pie } })
        {
            return null;
        }

        var measures = fields.Measures.GroupBy(measure => measure.Unit).MaxBy(alike => alike.Count())!.ToList();
        var names = new TextColumn("Name", measures.Select(string? (measure) => measure.Name).ToArray());
        var values = new NumberColumn("Value", measures.Select(measure => measure.Values.Span[row]).ToArray()) { Unit = measures[0].Unit };
        var turned = new Fields(TableProfile.Of(new Table(names, values)), fields.Hints, [.. Enumerable.Range(0, measures.Count)]) { Measures = [values] };
        return Bars(turned.With(MeasureChoice.Only(fields, measures).Note), names, new([values], [], null), "A bar for each column, because the table has one row.");
    }

    public static Recommendation? BarForEachName(Fields fields)
    {
        if (fields.Measures.Count == 0 || fields.Hints.Group is not null || UniqueNames(fields) is not { } names)
        {
            return null;
        }

        var main = MeasureChoice.Main(fields);
        fields = RowChoice.WithContext(RowChoice.WithoutTotals(fields, names, main), main);
        var parts = MeasureChoice.PartsWith(fields, main);
        var drawn = parts is null ? MeasuresOfBars(fields, names, main) : MeasureChoice.Only(fields, parts);
        var reason = $"A bar of {List(drawn.Columns)} for each {Quote(names)}, because each has one row.";
        return Bars(RowChoice.WithValues(fields, drawn.Columns), names, drawn, reason) with
        {
            IsStacked = parts is not null,
        };
    }

    public static Recommendation? LatestForEachName(Fields fields)
    {
        if (fields is not { IsOpen: true, Measures.Count: > 0, Time: NumberColumn or TimeColumn { Periods: not null } }
            || fields.Categories is not [TextColumn names, ..]
            || fields.LevelsOf(names).Cross(fields.LevelsOf(fields.Time)).Count < fields.Rows.Length)
        {
            return null;
        }

        var drawn = MeasureChoice.Only(fields, MeasureChoice.Main(fields));
        var time = fields.Time;
        fields = RowChoice.Latest(RowChoice.WithValues(fields, drawn.Columns), names, time);
        var reason = $"A bar with the latest {List(drawn.Columns)} of each {Quote(names)}, because most have too few "
            + $"values of {Quote(time)} for a line.";
        return Bars(RowChoice.WithoutTotals(fields, names, drawn.Columns[0]), names, drawn, reason);
    }

    public static Recommendation? GroupedBars(Fields fields)
    {
        if (fields.Measures.Count == 0 || fields.Hints.Kind == ChartKind.Pie || Names(fields) is not { } x)
        {
            return null;
        }

        if (fields.Hints.Group is { } group)
        {
            return fields.Hints.Kind is not null || !IsSample(fields, x, group) ? SeriesRules.ForEachMember(fields, x, [group], ChartKind.Bar) : null;
        }

        if (fields.Hints.Y.Count > 0 || Dimensions.Find(fields, x, leastCoverage: 0.6) is not { } dimensions
            || dimensions.Exists(dimension => fields.RoleOf(dimension) != ColumnRole.Category))
        {
            return null;
        }

        // The category with more members goes along the axis, where there is more room than in a legend.
        var series = Dimensions.Series(fields, dimensions);
        if (fields.Hints.X is null && fields.LevelsOf(series).Count > Math.Max(fields.LevelsOf(x).Count, 4))
        {
            (x, dimensions) = (series, [x, .. dimensions.Where(dimension => dimension != series)]);
            series = Dimensions.Series(fields, dimensions);
        }

        var drawn = MeasureChoice.Only(fields, MeasureChoice.Main(fields));
        var members = fields.LevelsOf(series).Count;
        var areUnlike = fields.IsOpen && (Dimensions.IsIndicator(series) && members > 3 || DifferInSize(fields, series, drawn.Columns[0]));
        if (members > fields.MostSeries || areUnlike)
        {
            fields = areUnlike ? RowChoice.OneMember(fields, series, drawn.Columns[0]) : fields;
            fields = RowChoice.WithoutTotals(Dimensions.Reduce(fields, dimensions, drawn.Columns[0]), x, drawn.Columns[0]);
            return Bars(fields, x, drawn, $"A bar of {List(drawn.Columns)} for each {Quote(x)}, because {Quote(series)} cannot be shown beside it.") with { CombinesRows = true };
        }

        fields = RowChoice.WithoutTotals(fields, x, drawn.Columns[0]);
        var isRanking = fields.IsOpen && fields.LevelsOf(x).Count * members > MostBars && !AreRanges(fields, x);
        fields = isRanking ? RowChoice.Largest(fields, x, drawn.Columns, Math.Min(RankingLength, MostBars / members)) : fields;
        return SeriesRules.ForEachMember(fields, x, dimensions, ChartKind.Bar) with { IsRanking = isRanking };
    }

    public static Recommendation? CombinedBars(Fields fields)
    {
        if (fields.Measures.Count == 0 || fields.Hints.Group is not null || Names(fields) is not { } names)
        {
            return null;
        }

        var main = MeasureChoice.Main(fields, prefersAmounts: true);
        var isAmount = Additivity.IsAmount(main) && !fields.Hints.NamesColumns;
        var mayBeSample = fields.Hints.Kind is null && !isAmount;
        var isCrowded = fields.LevelsOf(names).Count > MostNames && (fields.Measures.Count == 1 || fields.Hints.X is not null);
        if (mayBeSample && !isCrowded && (IsSample(fields, names) || (fields.Rows.Length > MostNames && fields.Measures.Count > 1 && fields.Hints.X is null)))
        {
            return null;
        }

        fields = RowChoice.WithoutTotals(Dimensions.ReduceRecords(fields, main, shown: names), names, main);
        var drawn = fields.IsOpen && isAmount ? MeasureChoice.Only(fields, main) : MeasuresOfBars(fields, names, main);
        var how = Additivity.IsSummed(main, names) ? "sum" : "mean";
        var reason = $"A bar with the {how} of {List(drawn.Columns)} for each {Quote(names)}, because each has several rows.";
        return Bars(fields, names, drawn, reason) with { CombinesRows = fields.IsOpen };
    }

    public static Recommendation? CountedBars(Fields fields)
    {
        if (fields.Measures.Count > 0 || fields.Hints is not { Kind: not ChartKind.Line, Group: null })
        {
            return null;
        }

        (bool, bool, int) Clutter(Column column)
        {
            var count = fields.Sampled(4096).LevelsOf(column).Count;
            return (column is not TextColumn, count < 2, count);
        }

        var others = fields.Profile.Table.Columns.Where(column => !fields.Hints.Y2.Contains(column) && !fields.Rows.All(column.IsMissing));
        if ((Names(fields) ?? fields.Hints.X ?? others.MinBy(Clutter)) is not { } names)
        {
            return null;
        }

        // Numbers that were taken for codes are all that such a table has to show.
        var isNumbers = names is NumberColumn && fields.Hints.X is null && fields.LevelsOf(names).Count > MostNames;
        if (isNumbers)
        {
            return null;
        }

        var reason = $"A bar with the number of rows for each {Quote(names)}, because the table has no measure.";
        var answers = fields.IsOpen ? CrossedWith(fields, names) : null;
        return Bars(RowChoice.WithLegendTitle(fields, answers), names, new([], [], null), reason) with
        {
            Group = answers,
            IsStacked = answers is not null,
        };
    }

    /// <summary>The job's x if it is text, or else the first category that parts the rows into a readable number.</summary>
    public static Column? Names(Fields fields)
    {
        if (fields.Hints.X is { } x)
        {
            return x is NumberColumn && fields.Hints.Kind is null or ChartKind.Line ? null : x;
        }

        var sample = fields.Sampled(4096);
        return fields.Categories.Concat(fields.Profile.Having(ColumnRole.DatePart, ColumnRole.Period).OfType<TextColumn>())
            .Where(column => column != fields.Hints.Group && fields.RoleOf(column) is not (ColumnRole.Identifier or ColumnRole.FreeText))
            .Select(column => (Column: column, Levels: sample.LevelsOf(column)))
            .Where(category => category.Levels.Count > (fields.Measures.Count > 0 && fields.Categories.Count == 1 && category.Column is TextColumn ? 0 : 1))
            .Where(category => category.Levels.Filled * 2 > sample.Rows.Length)
            .OrderBy(category => category.Column is not TextColumn)
            .ThenBy(category => sample.Rows.Length > MostNames && category.Levels.Count * 2 > sample.Rows.Length)
            .Select(category => category.Column)
            .FirstOrDefault();
    }

    /// <summary>A second category whose few members come with most of the names, as answers do with questions.</summary>
    private static Column? CrossedWith(Fields fields, Column names)
    {
        var bars = fields.LevelsOf(names);
        return fields.Categories.OfType<TextColumn>().Where(column => column != names).Take(4).FirstOrDefault(column =>
            fields.LevelsOf(column) is { Count: > 1 } parts && parts.CountWithBlank <= Math.Min(6, fields.MostSeries)
            && bars.Count <= MostNames && bars.Cross(parts).Count >= bars.Count * parts.Count * 0.8);
    }

    /// <summary>Whether every member but the largest would have bars too short to see, as rates beside counts do.</summary>
    private static bool DifferInSize(Fields fields, Column series, NumberColumn measure) =>
        fields.LevelsOf(series).Sums(place => Math.Abs(fields.ValueAt(measure, place))).OrderDescending().ToList()
            is [var largest, > 0 and var next, ..] && largest > next * 100;

    private static bool IsSample(Fields fields, params Column[] names) =>
        names.Select(fields.LevelsOf).Aggregate((all, next) => all.Cross(next)).Count * RowsForASample
        <= fields.Rows.Length;

    /// <summary>A column that names each row. In a long table it must be what the rows are about: an early column.</summary>
    private static Column? UniqueNames(Fields fields)
    {
        bool IsUnique(Column column) => fields.LevelsOf(column) is var names
            && names.Count >= names.Filled * 0.9 && names.Filled * 2 > fields.Rows.Length;
        if (fields.Hints.X is not null)
        {
            return Names(fields) is { } x && IsUnique(x) ? x : null;
        }

        var isShort = fields.Rows.Length <= MostNames;
        bool NamesRows(Column column) => (fields.RoleOf(column), column) switch
        {
            (ColumnRole.Category, _) => isShort || fields.PlaceOf(column) < 3 || (fields.Measures.Count == 1 && fields.Time is null),
            (_, TextColumn) => isShort || (fields.PlaceOf(column) == 0 && fields.Measures.Any(Additivity.IsAmount) && Names(fields) is null),
            _ => isShort && fields.Categories.Count == 1 && NumberRoles.HasIdentifierName(ColumnName.Of(column.Name)) && fields.Measures.Count == 1,
        };
        return fields.Categories.Where(NamesRows)
            .Where(column => fields.RoleOf(column) == ColumnRole.Category || Names(fields) is null || fields.PlaceOf(column) == 0 && !NumberRoles.HasIdentifierName(ColumnName.Of(column.Name)))
            .Where(IsUnique)
            .OrderBy(column => fields.RoleOf(column) != ColumnRole.Category || fields.LevelsOf(column).Names.All(Dimensions.LooksLikeACode))
            .FirstOrDefault();
    }

    /// <summary>All measures if their bars can be read, and otherwise the main one.</summary>
    private static DrawnMeasures MeasuresOfBars(Fields fields, Column names, NumberColumn main)
    {
        var members = fields.LevelsOf(names);
        var fitsPanels = members.Count <= MostNamesInPanels && members.Names.Sum(name => name.Length) <= 160 && !fields.Hints.IsHorizontal;
        var all = MeasureChoice.All(fields, fitsPanels ? ScaleGroups.MostPanels : 1);
        var isReadable = !fields.IsOpen
            || (all.Columns.Count == fields.Measures.Count && Math.Min(members.Count, MostNames) * all.Columns.Count <= MostBars);
        return isReadable && fields.Hints.Kind != ChartKind.Pie ? all : MeasureChoice.Only(fields, main);
    }

    private static bool AreRanges(Fields fields, Column names) =>
        fields.LevelsOf(names) is { Count: <= MostRanges } labels && fields.RoleOf(names) != ColumnRole.Identifier
        && labels.Names.Count(label => label.Any(char.IsAsciiDigit)) >= labels.Count * 0.9
        && labels.Names.Select(label => string.Concat(label.Where(char.IsLetter))).Distinct().Count() <= 4;

    private static Recommendation Bars(Fields fields, Column names, DrawnMeasures drawn, string reason)
    {
        var count = fields.LevelsOf(names).Count;
        var isRanking = fields.IsOpen && (count > MostNames || (drawn.Columns.Count == 0 && count > 2)) && !AreRanges(fields, names)
            && fields.RoleOf(names) != ColumnRole.DatePart;
        if (isRanking && count > MostNames)
        {
            var byMean = drawn.Columns.Count > 0 && !Additivity.IsSummed(drawn.Columns[0], names);
            fields = RowChoice.Largest(fields, names, drawn.Columns, RankingLength, byMean);
        }

        return fields.With(drawn.Note).Recommend(ChartKind.Bar, reason) with
        {
            X = names,
            Y = drawn.Columns,
            Panels = drawn.Panels,
            IsRanking = isRanking,
        };
    }
}
