using System.Diagnostics;

namespace Plotwire.Functions.RunProbes;

/// <summary>
/// Limits how fast probes start. A thousand TLS handshakes at once would measure this machine's CPU and not the
/// targets. A probe releases its permit when it is only waiting for the network, so targets that hang cannot use up the
/// permits.
/// </summary>
internal sealed class ProbeStartLimiter : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    // A permit is released after this time, so probes continue even if other work keeps the process busy.
    private static readonly TimeSpan MaxHoldTime = TimeSpan.FromMilliseconds(100);

    private readonly SemaphoreSlim _permits = new(2 * Environment.ProcessorCount);

    // True if the busy pool threads and the queued work items together exceed the number of processors.
    private static bool IsBusy
    {
        get
        {
            ThreadPool.GetMaxThreads(out var most, out _);
            ThreadPool.GetAvailableThreads(out var free, out _);
            return most - free + ThreadPool.PendingWorkItemCount > Environment.ProcessorCount;
        }
    }

    public async Task<T> RunAsync<T>(Func<Task<T>> probe, CancellationToken cancellation)
    {
        await _permits.WaitAsync(cancellation);
        var (running, started) = (Task.Run(probe, CancellationToken.None), Stopwatch.GetTimestamp());
        do
        {
            await Task.WhenAny(running, Task.Delay(PollInterval, CancellationToken.None));
        }
        while (!running.IsCompleted && IsBusy && Stopwatch.GetElapsedTime(started) < MaxHoldTime);

        _permits.Release();
        return await running;
    }

    public void Dispose() => _permits.Dispose();
}
