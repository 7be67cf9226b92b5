using System.Diagnostics;

namespace Plotwire.Functions.RunProbes;

/// <summary>
/// Lets probes start as fast as the processors can take them, since a thousand handshakes at once would measure us and
/// not their targets. A probe gives up its place once it is only waiting, so targets that hang cannot use the places
/// up.
/// </summary>
internal sealed class ProbeStartLimiter : IDisposable
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(10);

    // Whatever else keeps the process busy, probes go on.
    private static readonly TimeSpan LongestHeld = TimeSpan.FromMilliseconds(100);

    private readonly SemaphoreSlim _places = new(2 * Environment.ProcessorCount);

    // More of the pool's threads are at work than can run, or work is waiting for one.
    private static bool IsBusy
    {
        get
        {
            ThreadPool.GetMaxThreads(out var most, out _);
            ThreadPool.GetAvailableThreads(out var free, out _);
            return most - free + ThreadPool.PendingWorkItemCount > Environment.ProcessorCount;
        }
    }

    public async Task<T> PassAsync<T>(Func<Task<T>> probe, CancellationToken cancellation)
    {
        await _places.WaitAsync(cancellation);
        var (running, started) = (Task.Run(probe, CancellationToken.None), Stopwatch.GetTimestamp());
        do
        {
            await Task.WhenAny(running, Task.Delay(Step, CancellationToken.None));
        }
        while (!running.IsCompleted && IsBusy && Stopwatch.GetElapsedTime(started) < LongestHeld);

        _places.Release();
        return await running;
    }

    public void Dispose() => _places.Dispose();
}
