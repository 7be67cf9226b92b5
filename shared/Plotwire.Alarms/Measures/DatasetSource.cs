using Plotwire.Data;

namespace Plotwire.Alarms.Measures;

/// <summary>The rows of a dataset, uploaded or live.</summary>
/// <param name="name">The dataset.</param>
/// <param name="filter">Selects the rows. If null, all rows are used.</param>
/// <param name="column">The column of values. If null, the rows can only be counted.</param>
/// <param name="timeColumn">The column with each row's time. If null, every row has the current time.</param>
/// <param name="path">The JSON path of the condition, for error messages.</param>
internal sealed class DatasetSource(string name, RowFilter? filter, string? column, string? timeColumn, string path)
    : MeasureSource
{
    public override string Label => column is null ? name : $"{name}.{column}";

    public override bool HasHistory => timeColumn is not null;

    public override async Task<SampleSeries> LoadAsync(
        AlarmDataCache data, TimeSpan window, TimeSpan span, bool needsPoints, CancellationToken cancellation)
    {
        var table = await data.TableAsync(name, path + "dataset", cancellation);
        if (table.RowCount == 0)
        {
            // A live dataset with no rows has no columns yet, so a missing column is not an error.
            return new SampleSeries([]);
        }

        table = Filtered(table, data.Now);
        var values = Find<NumberColumn>(table, column, "column", "numbers")?.Values;
        var times = Find<TimeColumn>(table, timeColumn, "time_column", "times");
        var samples = Enumerable.Range(0, table.RowCount)
            .Where(row => times?.Ticks.Span[row] != TimeColumn.Missing)
            .Select(row => MetricSample.Of(times?.InstantAt(row) ?? data.Now.UtcTicks, values?.Span[row] ?? 1))
            .Where(sample => double.IsFinite(sample.Sum))
            .ToList();
        var begins = samples.Select(sample => sample.Ticks).DefaultIfEmpty().Min();
        var from = (data.Now - span).UtcTicks;
        return new SampleSeries(samples.Where(sample => sample.Ticks >= from).OrderBy(sample => sample.Ticks))
        {
            FirstValueAt = new DateTimeOffset(begins, TimeSpan.Zero),
        };
    }

    private Table Filtered(Table table, DateTimeOffset now)
    {
        try
        {
            return filter?.Apply(table, now) ?? table;
        }
        catch (TableException fault)
        {
            throw new JobException(fault.Code, fault.Message, fault.Field);
        }
    }

    private T? Find<T>(Table table, string? wanted, string field, string holds)
        where T : Column => wanted is null
            ? null
            : table.Find(wanted) as T ?? throw new JobException(
                "column_not_found",
                $"{path}{field}: {Excerpt.Of(name)} has no column of {holds} named '{Excerpt.Of(wanted)}'.",
                path + field);
}
