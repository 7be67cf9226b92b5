using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Measures;

/// <summary>A metric's values, or a monitor's response times.</summary>
/// <param name="kind">Whether the series is a metric or a monitor.</param>
/// <param name="name">The name of the metric or monitor.</param>
/// <param name="onlyKind">If not null, only points of this kind are used.</param>
/// <param name="path">The JSON path of the condition, for error messages.</param>
internal sealed class MetricOrMonitorSource(SeriesKind kind, string name, string? onlyKind, string path) : MeasureSource
{
    // Longer windows use roll-ups if possible, because only their first hour is then an estimate.
    private static readonly TimeSpan MaxExactWindow = TimeSpan.FromDays(1);

    public override string Label => onlyKind is null ? name : $"{name} ({onlyKind})";

    public override string Unit => kind == SeriesKind.Monitor ? " ms" : "";

    public override async Task<SampleSeries> LoadAsync(
        AlarmDataCache data, TimeSpan window, TimeSpan span, bool needsPoints, CancellationToken cancellation)
    {
        var canUseRollups = !needsPoints && onlyKind is null && window >= HourlyRollup.Length;
        var retention = canUseRollups ? data.Settings.RollupRetention : data.Settings.PointRetention;
        if (span > retention)
        {
            throw InvalidWindow($"looks back {Durations.Describe(span)}, but what it needs is kept for only "
                + $"{Durations.Describe(retention)} (PLOTWIRE_{(canUseRollups ? "ROLLUP" : "POINT")}_RETENTION).");
        }

        if (await data.SeriesAsync(kind, name, cancellation) is not { } series)
        {
            if (kind == SeriesKind.Monitor)
            {
                await data.MonitorAsync(name, path + "monitor", cancellation);
            }

            return SampleSeries.NeverReported;
        }

        var from = data.Now - span;
        if (!(canUseRollups && window > MaxExactWindow) && await series.HasPointsAsync(from, cancellation))
        {
            var points = await series.ReadAsync(from, cancellation);
            var chosen = points.Where(point => onlyKind is null || point.Kind == onlyKind);
            return new SampleSeries(chosen.Select(MetricSample.Of)) { FirstValueAt = series.Earliest };
        }

        var hours = canUseRollups
            ? await series.ReadHoursAsync(from, cancellation)
            : throw InvalidWindow(FormattableString.Invariant(
                $"covers more than {SeriesView.MaxPoints:N0} points of {name}. Shorten it, or post fewer."));
        return new HourlySampleSeries(hours, series.Latest) { FirstValueAt = series.Earliest };
    }

    private JobException InvalidWindow(string fault) =>
        new(AlarmRule.InvalidCode, $"{path}window {fault}", path + "window");
}
