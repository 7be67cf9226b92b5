using Microsoft.Extensions.Logging;
using Plotwire.Probing;

namespace Plotwire.Functions.RunProbes;

/// <summary>
/// The work of one scheduler tick: probes each monitor that has entered a new interval. Rounds may overlap, and a round
/// does not wait for the probes of an earlier round before it starts its own.
/// </summary>
internal sealed partial class ProbeRound(
    AssignedMonitors assignedMonitors,
    MonitorProber monitorProber,
    ProbeSettings settings,
    TimeProvider clock,
    ILogger<ProbeRound> logger)
{
    private readonly Dictionary<(string Workspace, string Name), MonitorProgress> _progress = [];

    /// <summary>Returns when every monitor has been handled for its current interval.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        if (!await StartAsync(cancellation))
        {
            await FinishAsync();
            await StartAsync(cancellation);
        }

        await FinishAsync();
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Starts the probes that are due, and does not wait for them.</summary>
    /// <returns>False if some probes could not start because earlier work is not finished.</returns>
    public async Task<bool> StartAsync(CancellationToken cancellation)
    {
        var assignments = await assignedMonitors.ReadAsync(cancellation);
        lock (_progress)
        {
            var (now, isKeepingUp) = (clock.GetUtcNow(), true);
            foreach (var assignment in assignments)
            {
                isKeepingUp &= StartIfDue(assignment, now, cancellation);
            }

            if (_progress.Count > assignments.Count)
            {
                RemoveUnassigned(assignments);
            }

            return isKeepingUp;
        }
    }

    /// <summary>Waits for the running probes.</summary>
    public Task FinishAsync()
    {
        lock (_progress)
        {
            return Task.WhenAll([.. _progress.Values.Select(progress => progress.Work)]);
        }
    }

    private bool StartIfDue(MonitorAssignment assignment, DateTimeOffset now, CancellationToken cancellation)
    {
        var key = (assignment.Monitor.Workspace, assignment.Monitor.Name);
        var progress = _progress.GetValueOrDefault(key) ?? (_progress[key] = new MonitorProgress());
        var slot = ProbeSlot.Of(assignment.Monitor, now, settings.Tick);

        // Api's clock may be slightly ahead of this one, and a point's time must be inside its slot.
        if (now < slot.Start || (progress.Slot?.Start >= slot.Start && !(progress.RetryAt <= now)))
        {
            return true;
        }

        // Probes may overlap while they wait for the target. If Plotwire is the slow part, more would only queue up.
        if (!progress.Work.IsCompleted && !progress.IsProbing)
        {
            return false;
        }

        var followsPrevious =
            progress.Slot?.End == slot.Start && progress.RetryAt is null && now - slot.Start < settings.Tick;
        var scheduled = new ScheduledProbe(assignment, slot, now, progress, progress.Work, followsPrevious)
        {
            IsRetry = progress.Slot == slot,
        };
        (progress.Slot, progress.RetryAt) = (slot, null);
        progress.Work = Task.Run(() => ProbeAsync(scheduled, cancellation), CancellationToken.None);
        return true;
    }

    // An exception for one monitor must not fail the tick, and does not mean that the target is down.
    private async Task ProbeAsync(ScheduledProbe scheduled, CancellationToken cancellation)
    {
        TimeSpan? pause = RegionQuorum.VoteTimeout;
        try
        {
            pause = await monitorProber.RunAsync(scheduled, cancellation) ? null : pause;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            pause = TimeSpan.Zero;
        }
        catch (Exception fault)
        {
            LogFailure(fault, scheduled.Monitor.Name, scheduled.Monitor.Workspace);
        }

        await scheduled.Previous;
        lock (_progress)
        {
            scheduled.Progress.RetryAt =
                scheduled.Progress.Slot == scheduled.Slot ? scheduled.Time + pause : scheduled.Progress.RetryAt;
        }
    }

    private void RemoveUnassigned(IReadOnlyList<MonitorAssignment> assignments)
    {
        var gone = _progress.Keys.Except(
            assignments.Select(assignment => (assignment.Monitor.Workspace, assignment.Monitor.Name)));
        foreach (var key in gone.Where(key => _progress[key].Work.IsCompleted).ToList())
        {
            _progress.Remove(key);
        }
    }

    [LoggerMessage(
        LogLevel.Error,
        "The probe of {Monitor} in {Workspace} was interrupted by an error, and a later tick will retry it",
        EventName = "probe_failed")]
    private partial void LogFailure(Exception fault, string monitor, string workspace);
}
