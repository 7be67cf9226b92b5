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
    private readonly Dictionary<(string Workspace, string Name), MonitorProgress> _tracks = [];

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
        lock (_tracks)
        {
            var (now, isKeepingUp) = (clock.GetUtcNow(), true);
            foreach (var assignment in assignments)
            {
                isKeepingUp &= StartIfDue(assignment, now, cancellation);
            }

            if (_tracks.Count > assignments.Count)
            {
                ForgetAllBut(assignments);
            }

            return isKeepingUp;
        }
    }

    /// <summary>Waits for the running probes.</summary>
    public Task FinishAsync()
    {
        lock (_tracks)
        {
            return Task.WhenAll([.. _tracks.Values.Select(progress => progress.Work)]);
        }
    }

    private bool StartIfDue(MonitorAssignment assignment, DateTimeOffset now, CancellationToken cancellation)
    {
        var key = (assignment.Monitor.Workspace, assignment.Monitor.Name);
        var progress = _tracks.GetValueOrDefault(key) ?? (_tracks[key] = new MonitorProgress());
        var slot = ProbeSlot.Of(assignment.Monitor, now, settings.Tick);

        // Api's clock may be slightly ahead of this one, and a point's time must be inside its slot.
        if (now < slot.Start || (progress.Slot?.Start >= slot.Start && !(progress.RevisitAt <= now)))
        {
            return true;
        }

        // Probes may overlap while they wait for the target. If Plotwire is the slow part, more would only queue up.
        if (!progress.Work.IsCompleted && !progress.IsProbing)
        {
            return false;
        }

        var followsPrevious =
            progress.Slot?.End == slot.Start && progress.RevisitAt is null && now - slot.Start < settings.Tick;
        var scheduled = new ScheduledProbe(assignment, slot, now, progress, progress.Work, followsPrevious)
        {
            IsRevisit = progress.Slot == slot,
        };
        (progress.Slot, progress.RevisitAt) = (slot, null);
        progress.Work = Task.Run(() => VisitAsync(scheduled, cancellation), CancellationToken.None);
        return true;
    }

    // An exception for one monitor must not fail the tick, and does not mean that the target is down.
    private async Task VisitAsync(ScheduledProbe scheduled, CancellationToken cancellation)
    {
        TimeSpan? pause = RegionQuorum.Patience;
        try
        {
            pause = await monitorProber.VisitAsync(scheduled, cancellation) ? null : pause;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            pause = TimeSpan.Zero;
        }
        catch (Exception fault)
        {
            LogFailure(fault, scheduled.Monitor.Name, scheduled.Monitor.Workspace);
        }

        await scheduled.Earlier;
        lock (_tracks)
        {
            scheduled.Track.RevisitAt =
                scheduled.Track.Slot == scheduled.Slot ? scheduled.Time + pause : scheduled.Track.RevisitAt;
        }
    }

    private void ForgetAllBut(IReadOnlyList<MonitorAssignment> assignments)
    {
        var gone = _tracks.Keys.Except(
            assignments.Select(assignment => (assignment.Monitor.Workspace, assignment.Monitor.Name)));
        foreach (var key in gone.Where(key => _tracks[key].Work.IsCompleted).ToList())
        {
            _tracks.Remove(key);
        }
    }

    [LoggerMessage(
        LogLevel.Error,
        "The probe of {Monitor} in {Workspace} was interrupted by an error, and a later tick will retry it",
        EventName = "probe_failed")]
    private partial void LogFailure(Exception fault, string monitor, string workspace);
}
