using Plotwire.Monitoring.Monitors;
using Plotwire.ProbeModules.Storage;
using Plotwire.Probing;

namespace Plotwire.Functions.RunProbes;

/// <summary>A monitor, with its workspace's modules and the deployed regions that probe it.</summary>
internal sealed record MonitorAssignment(Monitor Monitor, ProbeModuleSet Modules, IReadOnlyList<string> Regions);

/// <summary>The monitors that this region probes. A call costs one read unless a monitor or module changed.</summary>
internal sealed class AssignedMonitors(
    MonitorStore monitors, ProbeModuleStore modules, ProbeSettings settings, TimeProvider clock)
{
    // Covers a process that changed a monitor but crashed before it updated the list version.
    private static readonly TimeSpan MaxCacheAge = TimeSpan.FromMinutes(15);

    private volatile CachedAssignments? _cached;

    public async Task<IReadOnlyList<MonitorAssignment>> ReadAsync(CancellationToken cancellation)
    {
        // Read the version first. If the scan below misses a change, the next call then sees a newer version.
        var (version, now) = (await monitors.ReadListVersionAsync(cancellation), clock.GetUtcNow());
        if (_cached is { } cached && cached.Version == version && now - cached.ReadAt < MaxCacheAge)
        {
            return cached.Assignments;
        }

        var inRegion = await monitors.ActiveAsync(cancellation)
            .Where(monitor => settings.RegionsOf(monitor).Contains(settings.Region))
            .ToListAsync(cancellation);
        var workspaces = await Task.WhenAll(inRegion.GroupBy(monitor => monitor.Workspace).Select(async workspace =>
        {
            var set = await modules.CurrentAsync(workspace.Key, cancellation);
            return workspace.Select(monitor => new MonitorAssignment(monitor, set, settings.RegionsOf(monitor)));
        }));
        MonitorAssignment[] assignments = [.. workspaces.SelectMany(workspace => workspace)];
        _cached = new CachedAssignments(version, now, assignments);
        return assignments;
    }

    private sealed record CachedAssignments(
        string? Version, DateTimeOffset ReadAt, IReadOnlyList<MonitorAssignment> Assignments);
}
