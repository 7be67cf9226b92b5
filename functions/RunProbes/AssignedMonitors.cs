using Plotwire.Monitoring.Monitors;
using Plotwire.Probing;
using Plotwire.Probing.Storage;

namespace Plotwire.Functions.RunProbes;

/// <summary>A monitor, with its workspace's modules and the deployed regions that probe it.</summary>
internal sealed record MonitorAssignment(Monitor Monitor, ProbeModuleSet Modules, IReadOnlyList<string> Regions);

/// <summary>What this region is to probe. While nobody changes a monitor or a module, asking costs one read.</summary>
internal sealed class AssignedMonitors(MonitorStore monitors, ProbeModuleStore modules, ProbeSettings settings, TimeProvider clock)
{
    // For a change whose author died before stamping it.
    private static readonly TimeSpan LongestTrusted = TimeSpan.FromMinutes(15);

    private volatile CachedAssignments? _copy;

    public async Task<IReadOnlyList<MonitorAssignment>> ReadAsync(CancellationToken cancellation)
    {
        // The stamp comes first, so a change that the reading misses leaves a newer one behind.
        var (stamp, now) = (await monitors.ReadStampAsync(cancellation), clock.GetUtcNow());
        if (_copy is { } copy && copy.Stamp == stamp && now - copy.ReadAt < LongestTrusted)
        {
            return copy.Duties;
        }

        var ours = await monitors.ActiveAsync(cancellation)
            .Where(monitor => settings.RegionsOf(monitor).Contains(settings.Region))
            .ToListAsync(cancellation);
        var workspaces = await Task.WhenAll(ours.GroupBy(monitor => monitor.Workspace).Select(async workspace =>
        {
            var set = await modules.CurrentAsync(workspace.Key, cancellation);
            return workspace.Select(monitor => new MonitorAssignment(monitor, set, settings.RegionsOf(monitor)));
        }));
        MonitorAssignment[] duties = [.. workspaces.SelectMany(workspace => workspace)];
        _copy = new CachedAssignments(stamp, now, duties);
        return duties;
    }

    private sealed record CachedAssignments(string? Stamp, DateTimeOffset ReadAt, IReadOnlyList<MonitorAssignment> Duties);
}
