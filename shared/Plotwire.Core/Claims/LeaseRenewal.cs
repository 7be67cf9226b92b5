namespace Plotwire.Core.Claims;

/// <summary>Keeps a lease valid for as long as some work runs.</summary>
/// <param name="length">The length of the lease.</param>
/// <param name="clock">The source of the time.</param>
/// <param name="tryExtendTo">Stores the lease's new end. It returns false if the lease has another owner.</param>
internal sealed class LeaseRenewal(TimeSpan length, TimeProvider clock, Func<DateTimeOffset, Task<bool>> tryExtendTo)
{
    private const int RenewalsPerLease = 3;

    /// <summary>Runs the work, and cancels it if the lease is lost.</summary>
    public async Task HoldWhileAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        using var working = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var renewals = new PeriodicTimer(length / RenewalsPerLease, clock);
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
                if (!await tryExtendTo(clock.GetUtcNow() + length))
                {
                    await working.CancelAsync();
                    return;
                }
            }
            catch (BackendException)
            {
                // The lease survives one missed renewal. If it expires, the next renewal detects the takeover.
            }
        }
    }
}
