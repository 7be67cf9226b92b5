using Plotwire.Core.Jobs;
using Plotwire.Data;
using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Measures;

/// <summary>Reads the part of a condition that says what is measured.</summary>
internal static class MeasureReader
{
    private const int LongestName = 255;

    /// <param name="form">The condition.</param>
    /// <param name="others">The rest of its fields.</param>
    public static AlarmMeasure Read(Form form, string[] others)
    {
        others = ["aggregate", "percentile", .. others];
        if (form.Has("dataset"))
        {
            form.Read.AllowOnly(["dataset", "filter", "column", "time_column", .. others]);
            return ReadDataset(form);
        }

        if (form.Has("monitor"))
        {
            form.Read.AllowOnly(["monitor", .. others]);
            return new AggregatedMeasure(MonitorSource(form), ReadAggregate(form, WindowAggregate.Mean));
        }

        form.Read.AllowOnly(["metric", "kind", "divided_by", "min_divisor", .. others]);
        return form.Has("divided_by") || form.Has("min_divisor")
            ? ReadRatio(form)
            : new AggregatedMeasure(MetricSource(form, "metric", Kind(form)), ReadAggregate(form, WindowAggregate.Mean));
    }

    /// <summary>A share that fails, and whose it is: a monitor's, or one metric's of another.</summary>
    public static (AlarmMeasure Share, string Name) ReadFailures(Form form, string[] others)
    {
        if (form.Has("monitor"))
        {
            form.Read.AllowOnly(["monitor", .. others]);
            return (new AggregatedMeasure(MonitorSource(form), WindowAggregate.FailureShare), form.Name("monitor")!);
        }

        form.Read.AllowOnly(["metric", "kind", "divided_by", "min_divisor", .. others]);
        var ratio = ReadRatio(form);
        return (ratio, ratio.Label);
    }

    public static string Metric(Form form, string field) =>
        form.Read.Text(field, SeriesKey.MetricRule, SeriesKey.IsMetricName)
        ?? throw form.Missing(
            field, field == "metric" ? "a metric's name, or else a monitor or a dataset" : "a metric's name");

    public static string? Kind(Form form) => form.Read.Text("kind", SeriesPoint.LongestKind);

    private static SeriesSource MetricSource(Form form, string field, string? kind) =>
        new(SeriesKind.Metric, Metric(form, field), kind, form.Path);

    private static SeriesSource MonitorSource(Form form) =>
        new(SeriesKind.Monitor, form.Name("monitor")!, null, form.Path);

    private static RatioMeasure ReadRatio(Form form)
    {
        var aggregate = ReadAggregate(form, WindowAggregate.Sum);
        var (dividend, divisor) = (MetricSource(form, "metric", Kind(form)), MetricSource(form, "divided_by", null));
        return new RatioMeasure(
            new AggregatedMeasure(dividend, aggregate),
            new AggregatedMeasure(divisor, aggregate),
            form.Positive("min_divisor") ?? 0,
            $"{dividend.Label} / {divisor.Label}");
    }

    private static AggregatedMeasure ReadDataset(Form form)
    {
        var column = form.Read.Text("column", LongestName);
        var aggregate = ReadAggregate(form, column is null ? WindowAggregate.Count : WindowAggregate.Sum);
        var source = new DatasetSource(
            form.Read.Text("dataset", LongestName)!,
            ReadFilter(form),
            column,
            form.Read.Text("time_column", LongestName),
            form.Path);
        return column is not null || aggregate == WindowAggregate.Count
            ? new AggregatedMeasure(source, aggregate)
            : throw form.Missing("column", $"the column whose {aggregate.Name} is taken");
    }

    private static RowFilter? ReadFilter(Form form)
    {
        try
        {
            return form.Read.Value("filter") is { } filter ? RowFilter.Parse(filter, form.Path + "filter") : null;
        }
        catch (TableException fault)
        {
            throw new JobException(AlarmRule.InvalidCode, fault.Message, fault.Field);
        }
    }

    private static WindowAggregate ReadAggregate(Form form, WindowAggregate usual)
    {
        const string Percentile = "percentile";
        var name =
            form.Read.Text("aggregate", WindowAggregate.Rule, text => text == Percentile || WindowAggregate.Find(text) is not null);

        // A 0.95 is a share, and would be read as almost the minimum.
        var percent =
            form.Number(Percentile, "a percentage from 1 to 100, such as 95", number => number is >= 1 and <= 100);
        return (name, percent) switch
        {
            (null or Percentile, { } given) => WindowAggregate.Percentile(given),
            (Percentile, null) => throw form.Missing(Percentile, "a percentage such as 95"),
            (_, not null) => throw form.Read.Invalid(Percentile, "left out unless the aggregate is percentile"),
            _ => name is null ? usual : WindowAggregate.Find(name)!,
        };
    }
}
