namespace Plotwire.Data;

/// <summary>Keeps a bar chart readable: limits the measures, and ranks the names if there are many.</summary>
internal static class BarChoice
{
    private const int RankingLength = 25;
    private const int MaxBars = 72;

    /// <summary>Ranges, such as age groups, keep their order. A reader can infer labels that do not fit.</summary>
    private const int MaxRanges = 120;

    private const int MaxNamesInPanels = 12;
    private const int MaxLettersInPanels = 160;

    public static Recommendation Recommend(CandidateColumns fields, Column names, DrawnMeasures drawn, string reason)
    {
        var count = fields.DistinctValuesOf(names).Count;
        var isRanking =
            fields.IsAutomatic && (count > CategoryColumnChoice.MaxNames || (drawn.Columns.Count == 0 && count > 2))
            && !AreRanges(fields, names) && fields.RoleOf(names) != ColumnRole.DatePart;
        if (isRanking && count > CategoryColumnChoice.MaxNames)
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

    /// <summary>All measures if their bars stay readable, and otherwise only the main measure.</summary>
    public static DrawnMeasures Measures(CandidateColumns fields, Column names, NumberColumn main)
    {
        var members = fields.DistinctValuesOf(names);
        var fitsPanels = members.Count <= MaxNamesInPanels && !fields.Hints.IsHorizontal
            && members.Names.Sum(name => name.Length) <= MaxLettersInPanels;
        var all = MeasureChoice.All(fields, fitsPanels ? ScaleGroups.MaxPanels : 1);
        var bars = Math.Min(members.Count, CategoryColumnChoice.MaxNames) * all.Columns.Count;
        var isReadable = !fields.IsAutomatic || (all.Columns.Count == fields.Measures.Count && bars <= MaxBars);
        return isReadable && fields.Hints.Kind != ChartKind.Pie ? all : MeasureChoice.Only(fields, main);
    }

    /// <summary>Keeps the rows of as many names as fit, when each name has a group of bars.</summary>
    public static (CandidateColumns Fields, bool IsRanking) FitGroups(
        CandidateColumns fields, Column names, NumberColumn main, int barsEach)
    {
        var isRanking = fields.IsAutomatic && fields.DistinctValuesOf(names).Count * barsEach > MaxBars
            && !AreRanges(fields, names);
        var most = Math.Min(RankingLength, MaxBars / barsEach);
        return (isRanking ? RowChoice.Largest(fields, names, [main], most) : fields, isRanking);
    }

    private static bool AreRanges(CandidateColumns fields, Column names) =>
        fields.DistinctValuesOf(names) is { Count: <= MaxRanges } labels
        && fields.RoleOf(names) != ColumnRole.Identifier
        && labels.Names.Count(label => label.Any(char.IsAsciiDigit)) >= labels.Count * 0.9
        && labels.Names.Select(label => string.Concat(label.Where(char.IsLetter))).Distinct().Count() <= 4;
}
