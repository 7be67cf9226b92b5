using static Plotwire.Data.RecommendationText;

namespace Plotwire.Data;

/// <summary>Makes a series of each member of one dimension of a long table.</summary>
internal static class LongTableChartRules
{
    public static Recommendation ForEachMember(
        CandidateColumns fields, Column x, List<Column> dimensions, ChartKind kind)
    {
        var drawn = MeasureChoice.Only(fields, MeasureChoice.Main(fields));
        var (measure, group) = (drawn.Columns[0], TableDimensions.Series(fields, dimensions));
        fields = TableDimensions.Reduce(
            fields, dimensions.Where(dimension => dimension != group && dimension != x), measure);
        var isIndicator = TableDimensions.IsIndicator(group);
        fields = isIndicator ? fields : TotalRows.Without(fields, group, measure);
        if (fields.Hints.Group is null)
        {
            var most = fields.SeriesToDraw(fields.DistinctValuesOf(group).CountWithBlank) / drawn.Columns.Count;
            fields = RowChoice.Largest(fields, group, [measure], Math.Max(1, most), byMean: true);
        }

        var panels = isIndicator && fields.IsAutomatic && !fields.Hints.NeedsOneAxis && kind == ChartKind.Line
            ? Panels(fields, group, measure)
            : [];
        var marks = kind == ChartKind.Line ? "A line" : "Bars";
        var why = fields.IsUnpivoted
            ? "the columns are named for periods"
            : $"{List([x, .. dimensions.Where(dimension => dimension != x)])} tell the rows apart";
        var reason = $"{marks} of {List(drawn.Columns)} for each {Quote(group)}, because {why}.";
        return RowChoice.WithLegendTitle(fields, group).With(drawn.Note).Recommend(kind, reason) with
        {
            X = x,
            Y = drawn.Columns,
            Group = group,
            Panels = panels,
            CombinesRows = !fields.Hints.SpecifiesColumns && dimensions.Count(dimension => dimension != x) > 1,
        };
    }

    /// <summary>Puts indicators of different sizes in panels. Any extra groups share the last panel.</summary>
    private static List<List<string>> Panels(CandidateColumns fields, Column group, NumberColumn measure)
    {
        var members = fields.DistinctValuesOf(group);
        var values = Enumerable.Range(0, fields.Rows.Length)
            .ToLookup(place => members.Codes[place], place => fields.ValueAt(measure, place));
        var groups = ScaleGroups.Of(
            [.. Enumerable.Range(0, members.Count)],
            member => (ScaleGroups.KindOf(members.Names[member], null), ScaleGroups.SizeOf(values[member])));
        if (groups.Count > ScaleGroups.MaxPanels)
        {
            groups = ScaleGroups.Of(
                [.. Enumerable.Range(0, members.Count)], member => ("", ScaleGroups.SizeOf(values[member])));
        }

        var panels = groups.Index()
            .GroupBy(pair => Math.Min(pair.Index, ScaleGroups.MaxPanels - 1), pair => pair.Item)
            .Select(panel => panel.SelectMany(same => same).Select(member => members.Names[member]).ToList())
            .ToList();
        return panels.Count > 1 ? panels : [];
    }
}
