using Plotwire.Core.Documents;
using Plotwire.Core.Ports;

namespace Plotwire.Core.Claims;

/// <summary>
/// A claim that we hold, as far as we know. Each change is conditional on that, and returns false if the claim has
/// been taken over. One caller at a time.
/// </summary>
internal sealed class Claim(
    DocumentCollection<ClaimRecord> claims, Stored<ClaimRecord> taken, TimeSpan leaseLength, TimeProvider clock)
{
    private const int RenewalsPerLease = 3;

    private string _version = taken.Version;

    public Task<bool> FinishAsync(ClaimState state) => WriteAsync(taken.Value with { State = state });

    /// <summary>Gives the event up, so that its next delivery can run at once.</summary>
    public async Task<bool> ReleaseAsync()
    {
        while (!await claims.DeleteAsync(taken.Id, _version, CancellationToken.None))
        {
            if (!await IsStillOursAsync())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Renews the lease for as long as <paramref name="work"/> runs, and cancels the work if the claim is lost.
    /// </summary>
    public async Task HoldWhileAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        using var working = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var renewals = new PeriodicTimer(leaseLength / RenewalsPerLease, clock);
        var renewing = RenewAsync(renewals, working);
        try
        {
            await work(working.Token);
        }
        finally
        {
            renewals.Dispose();
            await renewing;
        }
    }

    private async Task RenewAsync(PeriodicTimer renewals, CancellationTokenSource working)
    {
        while (await renewals.WaitForNextTickAsync())
        {
            try
            {
                var lease = taken.Value.Lease with { Until = clock.GetUtcNow() + leaseLength };
                if (!await WriteAsync(taken.Value with { Lease = lease }))
                {
                    await working.CancelAsync();
                    return;
                }
            }
            catch (BackendException)
            {
                // The lease outlasts a missed renewal. If it does run out, the next one finds the claim taken.
            }
        }
    }

    // Never cancelled: a shutdown is when it matters most that a claim is settled.
    private async Task<bool> WriteAsync(ClaimRecord record)
    {
        do
        {
            if (await claims.PutAsync(taken.Id, record, _version, CancellationToken.None) is { } version)
            {
                _version = version;
                return true;
            }
        }
        while (await IsStillOursAsync());

        return false;
    }

    // A conflict is not always a takeover: a renewal of ours may have been written although its answer was lost.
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
