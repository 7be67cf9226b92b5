namespace Plotwire.Charts;

/// <summary>Chooses a type where no chart is recommended: for prices, and for a job that bins or aggregates.</summary>
internal static class FallbackChartTypeChooser
{
    public static string Name(ChartRequest request)
    {
        var (spec, columns) = (request.Spec, request.Columns);
        var x = columns.X ?? columns.Unused<TimeColumn>().FirstOrDefault() ?? columns.FindByName<Column>("x");
        var prices = PriceColumns.Find(request.Table);
        if (spec.GivenOptions.Contains("bins"))
        {
            return "histogram";
        }

        // Grouped rows without an x column are drawn as one bar per group.
        if (SeriesColumns.GroupsOnly(request))
        {
            return "bar";
        }

        if (prices is { Open: not null, High: not null, Low: not null }
            && spec.Columns is { Y.Count: 0, Group: null }
            && x is null or TimeColumn)
        {
            return request.Instruments.Count > 1 ? "comparison" : "candlestick";
        }

        var numbers = columns.Unused<NumberColumn>();
        var valueColumns = spec.Columns.Y.Count > 0 ? spec.Columns.Y.Count : numbers.Count;
        return (x ?? columns.Unused<TextColumn>(columns.Group).FirstOrDefault()) switch
        {
            _ when numbers.Count == 0 => "bar",
            TimeColumn => "line",
            TextColumn => "bar",
            NumberColumn steps when spec.Shape.Aggregate is not null && !IsSequence(steps) => "bar",
            null when prices is not null => "line",
            _ when numbers.Count == 1 || (valueColumns == 1 && x is null) => "histogram",
            _ => IsSequence(x as NumberColumn ?? numbers[0]) ? "line" : "scatter",
        };
    }

    /// <summary>Whether numbers rise in even steps, as years and trial numbers do and measurements do not.</summary>
    private static bool IsSequence(NumberColumn column) =>
        column.Length > 2 && SortedSearch.IsEvenlySpaced(column.Values.Span);
}
