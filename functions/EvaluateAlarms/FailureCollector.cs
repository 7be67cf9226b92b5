using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Microsoft.Extensions.Logging;
using Plotwire.Alarms.Storage;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>Runs work in parallel and collects the exceptions, so one failure does not stop other items.</summary>
internal sealed partial class FailureCollector(ILogger logger, CancellationToken cancellation)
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

    /// <summary>Reads each alarm, and leaves out one whose stored definition cannot be read.</summary>
    public List<AlarmEvaluation> ReadEach(IEnumerable<Stored<Alarm>> alarms)
    {
        var evaluations = new List<AlarmEvaluation>();
        foreach (var stored in alarms)
        {
            try
            {
                evaluations.Add(new AlarmEvaluation(stored));
            }
            catch (Exception fault) when (!cancellation.IsCancellationRequested)
            {
                _faults.Enqueue(new InvalidDataException(
                    $"The stored alarm {stored.Value.Name} in {stored.Value.Workspace} cannot be read.", fault));
            }
        }

        return evaluations;
    }

    /// <summary>Throws the first exception, which the host logs, and logs the others here.</summary>
    public void ThrowFirst()
    {
        if (_faults.TryDequeue(out var first))
        {
            foreach (var other in _faults)
            {
                LogFailure(other);
            }

            ExceptionDispatchInfo.Throw(first);
        }
    }

    [LoggerMessage(LogLevel.Error, "Another part of the alarm round failed")]
    private partial void LogFailure(Exception fault);
}
