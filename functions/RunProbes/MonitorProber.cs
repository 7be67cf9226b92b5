using Microsoft.Extensions.Logging;
using Plotwire.Monitoring.Monitors;
using Plotwire.Monitoring.Series;
using Plotwire.Probing;

namespace Plotwire.Functions.RunProbes;

/// <summary>Probes one monitor for one slot, unless that is already done, and stores the result.</summary>
internal sealed partial class MonitorProber(
    Prober prober,
    ProbeStartLimiter startLimiter,
    RegionQuorum quorum,
    SeriesStore series,
    MonitorStore monitors,
    ILogger<MonitorProber> logger)
{
    /// <returns>False if the slot needs a retry: other regions must still vote, or the probe could not run.</returns>
    public Task<bool> RunAsync(ScheduledProbe scheduled, CancellationToken cancellation) =>
        scheduled.Assignment.Regions.Count == 1
            ? RunSingleRegionAsync(scheduled, cancellation)
            : RunMultiRegionAsync(scheduled, cancellation);

    private static MonitorStatus StatusOf(SeriesPoint verdict, ProbeResult? result) =>
        new(verdict.Failed ? MonitorState.Down : MonitorState.Up, verdict.Time)
        {
            CertificateExpiresAt = result?.CertificateExpiresAt,
        };

    private static MonitorStatus Inconclusive(ProbeResult result, DateTimeOffset since) =>
        new(result.Outcome == ProbeStatus.Unsupported ? MonitorState.Unsupported : MonitorState.Unknown, since)
        {
            Reason = result.Detail,
        };

    private async Task<bool> RunSingleRegionAsync(ScheduledProbe scheduled, CancellationToken cancellation)
    {
        if (!scheduled.FollowsPrevious
            && await HasVerdictSinceAsync(scheduled.Monitor, scheduled.Slot.Start, cancellation))
        {
            (scheduled.Progress.LastMonitor, scheduled.Progress.Status) = (scheduled.Monitor, null);
            return true;
        }

        var result = await ProbeAsync(scheduled, cancellation);

        // Alarms read points in arrival order, so a fast success must not be stored before an earlier timeout.
        await scheduled.Previous;
        var point = result.ToPoint(scheduled.Time);
        if (point is not null)
        {
            await series.AppendAsync(scheduled.Monitor.Series, [point], scheduled.Slot.Key, cancellation);
        }

        await SaveStatusIfChangedAsync(
            scheduled, point is null ? Inconclusive(result, scheduled.Time) : StatusOf(point, result), cancellation);
        return result.Outcome != ProbeStatus.Unknown;
    }

    private async Task<bool> RunMultiRegionAsync(ScheduledProbe scheduled, CancellationToken cancellation)
    {
        await scheduled.Previous;
        if (!scheduled.FollowsPrevious
            && await quorum.LastVoteAsync(scheduled.Monitor, cancellation) is var (slot, time))
        {
            var isOverdue = slot != scheduled.Slot || scheduled.Time - time >= RegionQuorum.VoteTimeout;
            if (isOverdue && !await HasVerdictSinceAsync(scheduled.Monitor, slot.Start, cancellation))
            {
                await CountVotesAsync(scheduled.Assignment, slot, result: null, isFinal: true, cancellation);
            }

            if (slot == scheduled.Slot)
            {
                return isOverdue;
            }
        }

        if (scheduled.IsRetry && await HasVerdictSinceAsync(scheduled.Monitor, scheduled.Slot.Start, cancellation))
        {
            return true;
        }

        var result = await ProbeAsync(scheduled, cancellation);
        if (result.ToPoint(scheduled.Time) is { } vote)
        {
            await quorum.VoteAsync(scheduled.Monitor, scheduled.Slot, vote, cancellation);
            return await CountVotesAsync(scheduled.Assignment, scheduled.Slot, result, isFinal: false, cancellation);
        }

        // This region has no verdict and does not vote. That becomes the status only if no region has a verdict. The
        // status is dated from the start of the gap, so a verdict that is still in progress will replace it.
        var since =
            new[] { scheduled.Monitor.StartedAt, scheduled.Slot.Start - (2 * scheduled.Monitor.Interval) }.Max();
        if (!await HasVerdictSinceAsync(scheduled.Monitor, since, cancellation))
        {
            await SaveStatusAsync(scheduled.Monitor, Inconclusive(result, since), cancellation);
        }

        return result.Outcome != ProbeStatus.Unknown;
    }

    private async Task<bool> CountVotesAsync(
        MonitorAssignment assignment, ProbeSlot slot, ProbeResult? result, bool isFinal, CancellationToken cancellation)
    {
        if (await quorum.CountVotesAsync(assignment, slot, isFinal, cancellation) is not { } verdict)
        {
            return false;
        }

        await series.AppendAsync(assignment.Monitor.Series, [verdict], slot.Key, cancellation);
        await SaveStatusAsync(assignment.Monitor, StatusOf(verdict, result), cancellation);
        return true;
    }

    private Task<ProbeResult> ProbeAsync(ScheduledProbe scheduled, CancellationToken cancellation)
    {
        Task<ProbeResult> Probe() =>
            scheduled.Progress.WhileProbingAsync(
                () => prober.ProbeAsync(scheduled.Monitor, scheduled.Assignment.Modules, cancellation));

        // The target has not answered the previous probe, so this one is unlikely to use CPU. Skip the limiter.
        return scheduled.Progress.IsProbing ? Probe() : startLimiter.RunAsync(Probe, cancellation);
    }

    private async Task<bool> HasVerdictSinceAsync(
        Monitor monitor, DateTimeOffset time, CancellationToken cancellation) =>
        (await series.OpenAsync(monitor.Series, cancellation))?.Latest >= time;

    /// <summary>Stores a changed status. It skips even the read if the cached status equals the new one.</summary>
    private async Task SaveStatusIfChangedAsync(
        ScheduledProbe scheduled, MonitorStatus found, CancellationToken cancellation)
    {
        var progress = scheduled.Progress;
        var mayHaveChanged = ReferenceEquals(progress.LastMonitor, scheduled.Monitor)
            ? !scheduled.FollowsPrevious || found.Changes(progress.Status)
            : found.Changes(scheduled.Monitor.Status)
                || (progress.Status is not null && found.Changes(progress.Status));
        if (mayHaveChanged)
        {
            await SaveStatusAsync(scheduled.Monitor, found, cancellation);
        }

        (progress.LastMonitor, progress.Status) = (scheduled.Monitor, found.MergedWith(progress.Status));
    }

    private async Task SaveStatusAsync(Monitor monitor, MonitorStatus found, CancellationToken cancellation)
    {
        if (await monitors.SaveStatusAsync(monitor, found, cancellation))
        {
            LogStatus(monitor.Name, monitor.Workspace, found.State);
        }
    }

    [LoggerMessage(LogLevel.Information, "Monitor {Monitor} of {Workspace} is {State}", EventName = "monitor")]
    private partial void LogStatus(string monitor, string workspace, MonitorState state);
}
