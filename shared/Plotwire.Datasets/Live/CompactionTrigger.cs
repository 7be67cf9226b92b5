using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Plotwire.Core.Ports;

namespace Plotwire.Datasets.Live;

/// <summary>
/// Decides when to compact. Each process counts what it has logged itself, since one counter for all would be a hot
/// document. The snapshot's age covers the counts that were lost with their processes.
/// </summary>
internal sealed partial class CompactionTrigger(SnapshotCompactor compactor, TimeProvider clock, ILogger<CompactionTrigger> logger)
{
    // A compaction costs as much as the rows, and a read as much as the log, so the log may grow with the rows.
    private const int RowsPerChange = 200;
    private const int FewestChanges = 100;
    private const int MostChanges = 2_000;
    private const int MostRounds = 3;

    // A list of changes shares one document, so it is cheaper to read than its length suggests.
    private const int BytesPerChange = 2_048;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, LogCount> _tallies = [];

    /// <summary>
    /// Counts changes that have been logged, and compacts if that is due. It is no fault if that fails.
    /// </summary>
    public async Task NoteAsync(SyncedModel model, IEnumerable<StoredChange> changes, CancellationToken cancellation)
    {
        var enough = Math.Clamp(model.Life!.Rows / RowsPerChange, FewestChanges, MostChanges);
        var tally = _tallies.GetOrAdd(model.Id, _ => new LogCount());
        var count = Interlocked.Add(ref tally.Count, 1 + (changes.Sum(change => change.Bytes) / BytesPerChange));
        var isDue = count >= enough || clock.GetUtcNow() - model.Life.CompactedAt > LongestWait;
        if (!isDue || Interlocked.Exchange(ref tally.IsCompacting, true))
        {
            return;
        }

        try
        {
            // Again if much came meanwhile, since a burst may end before another change looks.
            for (var round = 0; round < MostRounds && (round == 0 || count >= enough); round++)
            {
                var counted = Interlocked.Read(ref tally.Count);
                if (!await compactor.CompactAsync(model, load: [], cancellation))
                {
                    return;
                }

                count = Interlocked.Add(ref tally.Count, -counted);
            }
        }
        catch (BackendException fault)
        {
            LogFailure(model.Klass, model.Workspace, fault.Message);
        }
        finally
        {
            Volatile.Write(ref tally.IsCompacting, false);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The changes to {Klass} of {Workspace} stay in their log for now: {Cause}",
        EventName = "compaction_failed")]
    private partial void LogFailure(string klass, string workspace, string cause);

    private sealed class LogCount
    {
        public long Count;
        public bool IsCompacting;
    }
}
