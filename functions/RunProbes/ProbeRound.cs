using Microsoft.Extensions.Logging;
using Plotwire.Probing;

namespace Plotwire.Functions.RunProbes;

/// <summary>
/// One tick's work: a visit to each monitor whose interval has turned over. Rounds overlap, and none waits for
/// another's probes before it starts its own.
/// </summary>
internal sealed partial class ProbeRound(
    AssignedMonitors assignedMonitors, MonitorProber monitorProber, ProbeSettings settings, TimeProvider clock, ILogger<ProbeRound> logger)
{
    private readonly Dictionary<(string Workspace, string Name), MonitorProgress> _tracks = [];

    /// <summary>Returns once every monitor has been seen to in its present interval.</summary>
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

    /// <summary>Starts the visits that are due, and does not wait for them.</summary>
    /// <returns>False if some must wait until we have caught up.</returns>
    public async Task<bool> StartAsync(CancellationToken cancellation)
    {
        var duties = await assignedMonitors.ReadAsync(cancellation);
        lock (_tracks)
        {
            var (now, isKeepingUp) = (clock.GetUtcNow(), true);
            foreach (var assignment in duties)
            {
                isKeepingUp &= StartIfDue(assignment, now, cancellation);
            }

            if (_tracks.Count > duties.Count)
            {
                ForgetAllBut(duties);
            }

            return isKeepingUp;
        }
    }

    /// <summary>Waits for the visits that are under way.</summary>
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

        // Api's clock may be a little ahead of ours, and a point must lie in its slot.
        if (now < slot.Start || (progress.Slot?.Start >= slot.Start && !(progress.RevisitAt <= now)))
        {
            return true;
        }

        // Visits overlap while they wait for their target. If the last one is waiting for us, more would only pile up.
        if (!progress.Work.IsCompleted && !progress.IsProbing)
        {
            return false;
        }

        var followsOn = progress.Slot?.End == slot.Start && progress.RevisitAt is null && now - slot.Start < settings.Tick;
        var scheduled = new ScheduledProbe(assignment, slot, now, progress, progress.Work, followsOn) { IsRevisit = progress.Slot == slot };
        (progress.Slot, progress.RevisitAt) = (slot, null);
        progress.Work = Task.Run(() => VisitAsync(scheduled, cancellation), CancellationToken.None);
        return true;
    }

    // One monitor's trouble must not fail the tick, and is no verdict on its target.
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
            scheduled.Track.RevisitAt = scheduled.Track.Slot == scheduled.Slot ? scheduled.Time + pause : scheduled.Track.RevisitAt;
        }
    }

    private void ForgetAllBut(IReadOnlyList<MonitorAssignment> duties)
    {
        var gone = _tracks.Keys.Except(duties.Select(assignment => (assignment.Monitor.Workspace, assignment.Monitor.Name)));
        foreach (var key in gone.Where(key => _tracks[key].Work.IsCompleted).ToList())
        {
            _tracks.Remove(key);
        }
    }

    [LoggerMessage(
        LogLevel.Error,
        "The probe of {Monitor} in {Workspace} broke off, and a later tick takes it up",
        EventName = "probe_failed")]
    private partial void LogFailure(Exception fault, string monitor, string workspace);
}
