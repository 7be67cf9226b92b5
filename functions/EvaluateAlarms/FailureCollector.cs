using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>Runs work in parallel and collects the exceptions, so one failure does not stop other items.</summary>
internal sealed class FailureCollector(CancellationToken cancellation)
{
    // The work is mostly waiting for the store.
    private const int MaxParallelism = 32;

    private readonly ConcurrentQueue<Exception> _faults = [];

    public Task EachAsync<T>(IEnumerable<T> items, Func<T, Task> work, Action<T>? onFailure = null) =>
        Parallel.ForEachAsync(
            items,
            new ParallelOptions { MaxDegreeOfParallelism = MaxParallelism, CancellationToken = cancellation },
            async (item, _) =>
            {
                try
                {
                    await work(item);
                }
                catch (Exception fault) when (!cancellation.IsCancellationRequested)
                {
                    _faults.Enqueue(fault);
                    onFailure?.Invoke(item);
                }
            });

    public Task EachAlarmAsync(IEnumerable<AlarmEvaluation> evaluations, Func<AlarmEvaluation, Task> work) =>
        EachAsync(evaluations.Where(item => !item.IsDeferred), work, item => item.IsDeferred = true);

    public void ThrowFirst()
    {
        if (_faults.TryPeek(out var first))
        {
            ExceptionDispatchInfo.Throw(first);
        }
    }
}
