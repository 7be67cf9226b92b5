using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>Chooses a chart from the roles of a table's columns. The first rule that fits is used.</summary>
internal static class ChartRecommender
{
    private static readonly Func<CandidateColumns, Recommendation?>[] Rules =
    [
        TimeChartRules.DotForEachEvent,      // Many named events at irregular times, and a measure that is no amount.
        TimeChartRules.LineForEachMeasure,   // A time that comes once, and measures.
        TimeChartRules.LineForEachEntity,    // A time that comes once for each member of a category.
        BarChartRules.LatestForEachName,     // Names with a year or two each.
        RecordChartRules.OverTime,           // Records with a time, such as payments.
        BarChartRules.BarForEachColumn,      // One row of measures.
        BarChartRules.BarForEachName,        // A name that comes once, and measures.
        BarChartRules.GroupedBars,           // Two categories that name each row together.
        NumericChartRules.LineAlongSequence, // Numbers in even steps, and measures.
        BarChartRules.CombinedBars,          // A name that repeats, and an amount or too few rows for a sample.
        NumericChartRules.Scatter,           // Two measures.
        NumericChartRules.Boxes,             // One measure, with many rows for each name.
        NumericChartRules.Histogram,         // One measure.
        BarChartRules.CountedBars,           // No measure.
    ];

    private static readonly ConditionalWeakTable<Table, Recommendation?> WithoutHints = [];

    /// <summary>The chart for a table, or null if no rule fits what the job has decided.</summary>
    public static Recommendation? Recommend(Table table, ChartHints hints) =>
        hints == ChartHints.None ? WithoutHints.GetValue(table, key => Choose(key, hints)) : Choose(table, hints);

    /// <summary>
    /// One sentence on the chart that a job with no options gets, or null if there is nothing to draw.
    /// </summary>
    public static string? Explain(Table table) => PriceColumns.Find(table) switch
    {
        { Open: not null, High: not null, Low: not null } =>
            "Candlesticks, or a comparison of several symbols, because the table has open, high, low and close prices.",
        { } prices =>
            $"A line, or one for each symbol, because {RecommendationText.Quote(prices.Close)} is a price over time.",
        _ => Recommend(table, ChartHints.None)?.Reason,
    };

    private static Recommendation? Choose(Table table, ChartHints hints)
    {
        var fields = CandidateColumns.Of(table, hints);
        var chosen = fields.Rows.Length == 0
            ? null
            : Rules.Select(rule => rule(fields)).FirstOrDefault(
                chart => chart is not null && (hints.SpecifiesColumns || HasDrawableRow(chart)));
        return chosen?.Y.Any(measure => measure.Unit is { IsMixed: true }) == true
            ? chosen with { Notes = [.. chosen.Notes, new ChartNote("Mixed units, not converted")] }
            : chosen;
    }

    /// <summary>In a sparse table, the columns that a rule chose may have their values in different rows.</summary>
    private static bool HasDrawableRow(Recommendation chart) =>
        (chart.Rows ?? Enumerable.Range(0, chart.Table.RowCount)).Any(
            row => chart.X?.IsMissing(row) != true && (chart.Y.Count == 0 || chart.Y.Any(y => !y.IsMissing(row))));
}
