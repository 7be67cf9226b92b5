using System.Text.Json.Nodes;
using Plotwire.Charts;
using Plotwire.Data;
using Plotwire.Input;
using Plotwire.Monitoring.Series;

namespace Plotwire.Rendering;

/// <summary>Loads a monitor's results or a metric's points as a table, and adds default chart options.</summary>
internal sealed class SeriesChartData(SeriesStore store, TimeProvider clock)
{
    private const string WindowField = "data_source_params.window";

    private static readonly TimeSpan DefaultWindow = TimeSpan.FromDays(1);

    // ColumnOptions choose the columns. With any of ShapeOptions, the chart may not be a line of all rows.
    private static readonly string[] ColumnOptions = ["x", "y", "value"];
    private static readonly string[] ShapeOptions =
        [.. JobFieldNames.ChartType, "bins", "filter"];

    // The dates are in the chart's time zone, which may be this far ahead of UTC.
    private static readonly TimeSpan MaxUtcOffset = TimeSpan.FromHours(14);

    /// <exception cref="JobException">There is no such series, or it has nothing in that time.</exception>
    public async Task LoadAsync(ParsedChartJob job, string workspace, CancellationToken cancellation)
    {
        var (source, choice) = (job.Spec.Source!, job.Spec.Source!.Series!);
        var key = new SeriesKey(
            workspace, choice.IsMonitor ? SeriesKind.Monitor : SeriesKind.Metric, source.Names[0], choice.Region);
        var from = StartOf(source);
        var series = await store.OpenAsync(key, cancellation) ?? throw new JobException(
            ErrorCodes.DatasetNotFound,
            $"{source.Field}: nothing has been recorded for '{Excerpt.Of(key.Name)}'"
                + (key.Region is null ? "." : $" from {Excerpt.Of(key.Region)}."),
            source.Field);

        var points = await series.HasPointsAsync(from, cancellation)
            ? await series.ReadAsync(from, cancellation)
            : null;
        var rows = points is null
            ? await series.ReadHoursAsync(from, cancellation)
            : [.. points.Select(point => HourlyRollup.Of(point) with { Start = point.Time })];
        if (rows.Count == 0)
        {
            throw new JobException(
                ErrorCodes.EmptyRange,
                $"{WindowField}: '{Excerpt.Of(key.Name)}' has had no point since {series.Latest.UtcDateTime:u}.",
                WindowField);
        }

        var column = choice.IsMonitor ? "response_ms" : "value";
        if (!ColumnOptions.Concat(ShapeOptions).Any(job.HasOption))
        {
            rows = choice.IsMonitor ? [.. MonitorChartDefaults.WithGaps(rows)] : rows;
            job.AddDefaults(choice.IsMonitor
                ? MonitorChartDefaults.Of(key, rows, showsAll: source is { Start: null, End: null })
                : new JsonObject { ["x_label"] = "", ["y_label"] = "", ["title"] = key.Name });
        }

        if (!ColumnOptions.Any(job.HasOption))
        {
            job.AddDefaults(new JsonObject { ["y"] = column });
        }

        job.Add(key.Name, choice.IsMonitor ? MonitorTable(rows) : MetricTable(rows, points));
        if (points is null)
        {
            job.Warn($"Each row is an hour's roll-up, and its {column} is the hour's mean.");
        }
    }

    private static TimeColumn Times(IReadOnlyList<HourlyRollup> rows) =>
        new("time", rows.Select(row => row.Start.UtcTicks).ToArray(), TimeKind.Utc);

    private static NumberColumn Numbers(
        string name, IReadOnlyList<HourlyRollup> rows, Func<HourlyRollup, double> value) =>
        new(name, rows.Select(value).ToArray());

    private static Table MonitorTable(IReadOnlyList<HourlyRollup> rows) => new(
        Times(rows),
        Numbers("response_ms", rows, row => row.Mean),
        Numbers("uptime", rows, row => MonitorChartDefaults.Uptime(row.Count, row.Failures)),
        Numbers("probes", rows, row => row.Count),
        Numbers("failures", rows, row => row.Failures));

    private static Table MetricTable(IReadOnlyList<HourlyRollup> rows, IReadOnlyList<SeriesPoint>? points) => new(
    [
        Times(rows),
        Numbers("value", rows, row => row.Mean),
        Numbers("sum", rows, row => row.Sum),
        Numbers("count", rows, row => row.Count),
        Numbers("min", rows, row => row.Min),
        Numbers("max", rows, row => row.Max),
        .. points is null ? [] : (Column[])[new TextColumn("kind", points.Select(point => point.Kind).ToArray())],
    ]);

    private DateTimeOffset StartOf(ChartSource source)
    {
        if (source is { Series.Window: null, Start: not null } or { Series.Window: null, End: not null })
        {
            var day = DateOnly.FromDayNumber(Math.Max(1, source.Start?.DayNumber ?? 0));
            return new DateTimeOffset(day, default, TimeSpan.Zero) - MaxUtcOffset;
        }

        try
        {
            return clock.GetUtcNow() - (source.Series!.Window is { } window ? Durations.Parse(window) : DefaultWindow);
        }
        catch (FormatException fault)
        {
            throw new JobException(ErrorCodes.InvalidJob, $"{WindowField}: {fault.Message}", WindowField);
        }
    }
}
