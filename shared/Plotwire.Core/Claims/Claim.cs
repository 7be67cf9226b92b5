namespace Plotwire.Core.Claims;

/// <summary>
/// A claim that this process holds. Each change returns false if another process has taken the claim over. Not
/// thread-safe.
/// </summary>
internal sealed class Claim(
    DocumentCollection<ClaimRecord> claims, Stored<ClaimRecord> taken, TimeSpan leaseLength, TimeProvider clock)
{
    private string _version = taken.Version;

    public Task<bool> FinishAsync(ClaimState state) => WriteAsync(taken.Value with { State = state });

    /// <summary>Deletes the claim, so that the event's next delivery can run at once.</summary>
    public Task<bool> ReleaseAsync() => WhileOwnedAsync(() => claims.DeleteAsync(taken.Id, _version, default));

    /// <summary>
    /// Renews the lease for as long as <paramref name="work"/> runs, and cancels the work if the claim is lost.
    /// </summary>
    public Task HoldWhileAsync(Func<CancellationToken, Task> work, CancellationToken cancellation) =>
        new LeaseRenewal(leaseLength, clock, ExtendAsync).HoldWhileAsync(work, cancellation);

    private Task<bool> ExtendAsync(DateTimeOffset until) =>
        WriteAsync(taken.Value with { Lease = taken.Value.Lease with { Until = until } });

    // The write is never cancelled, because saving the claim matters most during a shutdown.
    private Task<bool> WriteAsync(ClaimRecord record) => WhileOwnedAsync(async () =>
    {
        var version = await claims.PutAsync(taken.Id, record, _version, CancellationToken.None);
        _version = version ?? _version;
        return version is not null;
    });

    private async Task<bool> WhileOwnedAsync(Func<Task<bool>> tryChange)
    {
        var retry = new ConflictRetry($"claim {taken.Id}");
        for (; !await tryChange(); await retry.PauseAsync(CancellationToken.None))
        {
            if (!await IsStillOursAsync())
            {
                return false;
            }
        }

        return true;
    }

    // A conflict is not always a takeover: our own renewal may have succeeded although its response was lost.
    private async Task<bool> IsStillOursAsync()
    {
        var current = await claims.GetAsync(taken.Id, CancellationToken.None);
        if (current?.Value.Lease.Owner != taken.Value.Lease.Owner)
        {
            return false;
        }

        _version = current.Version;
        return true;
    }
}
