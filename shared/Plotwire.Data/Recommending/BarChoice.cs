namespace Plotwire.Data;

/// <summary>Keeps a bar chart readable: limits the measures, and ranks the names if there are many.</summary>
internal static class BarChoice
{
    private const int RankingLength = 25;
    private const int MostBars = 72;

    /// <summary>Ranges, such as age groups, keep their order. A reader can infer labels that do not fit.</summary>
    private const int MostRanges = 120;

    private const int MostNamesInPanels = 12;
    private const int MostLettersInPanels = 160;

    public static Recommendation Recommend(CandidateColumns fields, Column names, DrawnMeasures drawn, string reason)
    {
        var count = fields.LevelsOf(names).Count;
        var isRanking = fields.IsOpen && (count > NameChoice.MostNames || (drawn.Columns.Count == 0 && count > 2))
            && !AreRanges(fields, names) && fields.RoleOf(names) != ColumnRole.DatePart;
        if (isRanking && count > NameChoice.MostNames)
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
        var members = fields.LevelsOf(names);
        var fitsPanels = members.Count <= MostNamesInPanels && !fields.Hints.IsHorizontal
            && members.Names.Sum(name => name.Length) <= MostLettersInPanels;
        var all = MeasureChoice.All(fields, fitsPanels ? ScaleGroups.MostPanels : 1);
        var bars = Math.Min(members.Count, NameChoice.MostNames) * all.Columns.Count;
        var isReadable = !fields.IsOpen || (all.Columns.Count == fields.Measures.Count && bars <= MostBars);
        return isReadable && fields.Hints.Kind != ChartKind.Pie ? all : MeasureChoice.Only(fields, main);
    }

    /// <summary>Keeps the rows of as many names as fit, when each name has a group of bars.</summary>
    public static (CandidateColumns Fields, bool IsRanking) FitGroups(
        CandidateColumns fields, Column names, NumberColumn main, int barsEach)
    {
        var isRanking = fields.IsOpen && fields.LevelsOf(names).Count * barsEach > MostBars
            && !AreRanges(fields, names);
        var most = Math.Min(RankingLength, MostBars / barsEach);
        return (isRanking ? RowChoice.Largest(fields, names, [main], most) : fields, isRanking);
    }

    private static bool AreRanges(CandidateColumns fields, Column names) =>
        fields.LevelsOf(names) is { Count: <= MostRanges } labels
        && fields.RoleOf(names) != ColumnRole.Identifier
        && labels.Names.Count(label => label.Any(char.IsAsciiDigit)) >= labels.Count * 0.9
        && labels.Names.Select(label => string.Concat(label.Where(char.IsLetter))).Distinct().Count() <= 4;
}
