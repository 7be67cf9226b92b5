namespace Plotwire.Core.Claims;

/// <summary>Decides which of the deliveries of an event gets to run it.</summary>
internal sealed class ClaimStore(IDocumentStore documents, Leases leases, Settings settings, TimeProvider clock)
{
    private readonly DocumentCollection<ClaimRecord> _claims = new(documents, ClaimRecord.Schema);

    /// <returns>The claim, or null and the state of the existing claim.</returns>
    public async Task<(Claim? Claim, ClaimState State)> TakeAsync(
        string key, bool isReplay, CancellationToken cancellation)
    {
        var mine = new ClaimRecord(
            ClaimState.Running, leases.Grant(settings.Lease), clock.GetUtcNow() + settings.ReplayWindow);

        // Most events are new, so write first and read only after a conflict.
        var version = await _claims.PutAsync(key, mine, ifVersion: null, cancellation);
        var retry = new ConflictRetry($"claim {key}");
        while (version is null)
        {
            await retry.PauseAsync(cancellation);
            var theirs = await _claims.GetAsync(key, cancellation);
            if (theirs is not null && !MayTakeOver(theirs.Value, mine, isReplay))
            {
                return (null, theirs.Value.State);
            }

            // Several instances may see the lease expire. The version check lets one win, and the others retry.
            version = await _claims.PutAsync(key, mine, theirs?.Version, cancellation);
        }

        return (new Claim(_claims, new Stored<ClaimRecord>(key, version, mine), settings.Lease, clock), mine.State);
    }

    private bool MayTakeOver(ClaimRecord theirs, ClaimRecord mine, bool isReplay) => theirs.State switch
    {
        // The store's client may have repeated a write whose answer was lost, and conflicted with itself.
        ClaimState.Running => theirs.Lease.Owner == mine.Lease.Owner || !leases.IsValid(theirs.Lease),
        ClaimState.DeadLettered => isReplay,
        _ => false,
    };
}
