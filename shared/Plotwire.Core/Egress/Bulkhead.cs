using System.Threading.RateLimiting;

namespace Plotwire.Core.Egress;

/// <summary>Limits the open calls to each destination, so that a slow one cannot occupy every worker.</summary>
internal sealed class Bulkhead(int maxCalls, TimeSpan maxWait) : IDisposable
{
    private readonly PartitionedRateLimiter<string> _limiter = PartitionedRateLimiter.Create<string, string>(
        destination => RateLimitPartition.GetConcurrencyLimiter(
            destination, _ => new ConcurrencyLimiterOptions { PermitLimit = maxCalls, QueueLimit = int.MaxValue }));

    /// <returns>A lease to dispose of after the call, or null if none became free in time.</returns>
    public async Task<IDisposable?> TryEnterAsync(string destination, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(maxWait);
        try
        {
            return await _limiter.AcquireAsync(destination, permitCount: 1, timeout.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    public void Dispose() => _limiter.Dispose();
}
