using System.Collections.Concurrent;
using Plotwire.Data;
using Plotwire.Datasets;
using Plotwire.Monitoring;
using Plotwire.Monitoring.Monitors;
using Plotwire.Monitoring.Series;
using Monitor = Plotwire.Monitoring.Monitors.Monitor;

namespace Plotwire.Alarms;

/// <summary>The stores that alarm conditions read.</summary>
internal sealed record AlarmDataSources(
    SeriesStore Series, MonitorStore Monitors, DatasetStore Datasets, MonitorSettings Settings, TimeProvider Clock)
{
    public AlarmDataCache Of(string workspace) => new(this, workspace, Clock.GetUtcNow());
}

/// <summary>One workspace's data at one time. Each item is read once, however many alarms use it.</summary>
internal sealed class AlarmDataCache(AlarmDataSources dataSources, string workspace, DateTimeOffset now)
{
    private readonly ConcurrentDictionary<SeriesKey, Lazy<Task<SeriesView?>>> _series = [];
    private readonly ConcurrentDictionary<string, Lazy<Task<Monitor?>>> _monitors = [];
    private readonly ConcurrentDictionary<string, Lazy<Task<Table?>>> _tables = [];

    public DateTimeOffset Now => now;

    public MonitorSettings Settings => dataSources.Settings;

    public Task<SeriesView?> SeriesAsync(SeriesKind kind, string name, CancellationToken cancellation) => _series
        .GetOrAdd(
            new SeriesKey(workspace, kind, name),
            key => new(() => dataSources.Series.OpenAsync(key, cancellation)))
        .Value;

    /// <exception cref="JobException">There is none.</exception>
    public async Task<Monitor> MonitorAsync(string name, string field, CancellationToken cancellation) =>
        await _monitors
            .GetOrAdd(name, _ => new(() => dataSources.Monitors.GetAsync(workspace, name, cancellation))).Value
        ?? throw new JobException("monitor_not_found", $"{field}: there is no monitor '{name}'.", field);

    /// <exception cref="JobException">There is none.</exception>
    public async Task<Table> TableAsync(string name, string field, CancellationToken cancellation) =>
        await _tables
            .GetOrAdd(name, _ => new(() => dataSources.Datasets.LoadAsync(workspace, name, cancellation))).Value
        ?? throw new JobException(
            ErrorCodes.DatasetNotFound, $"{field}: there is no dataset '{Excerpt.Of(name)}'.", field);
}
