using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Plotwire.Datasets.Live;

/// <summary>
/// Decides when to compact. Each process counts its own logged changes, because a shared counter would be a write
/// hotspot. A maximum snapshot age covers the counts that are lost when a process exits.
/// </summary>
internal sealed partial class CompactionTrigger(
    SnapshotCompactor compactor, TimeProvider clock, ILogger<CompactionTrigger> logger)
{
    // Compaction cost grows with the rows and read cost with the log, so more rows justify a longer log.
    private const int RowsPerChange = 200;
    private const int MinChanges = 100;
    private const int MaxChanges = 2_000;
    private const int MaxRounds = 3;

    // A batch of changes shares one document, so it is counted by size instead of by number of changes.
    private const int BytesPerChange = 2_048;

    private static readonly TimeSpan MaxSnapshotAge = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, LogCount> _counts = [];

    /// <summary>Counts logged changes, and compacts if that is due. A backend failure is only logged.</summary>
    public async Task CompactIfDueAsync(
        SyncedModel model, IEnumerable<StoredChange> changes, CancellationToken cancellation)
    {
        var enough = Math.Clamp(model.Generation!.Rows / RowsPerChange, MinChanges, MaxChanges);
        var counter = _counts.GetOrAdd(model.Id, _ => new LogCount());
        var count = Interlocked.Add(ref counter.Count, 1 + (changes.Sum(change => change.Bytes) / BytesPerChange));
        var isDue = count >= enough || clock.GetUtcNow() - model.Generation.CompactedAt > MaxSnapshotAge;
        if (!isDue || Interlocked.Exchange(ref counter.IsCompacting, true))
        {
            return;
        }

        try
        {
            // Repeat if many changes arrived meanwhile, because no later change may come to trigger a compaction.
            for (var round = 0; round < MaxRounds && (round == 0 || count >= enough); round++)
            {
                var counted = Interlocked.Read(ref counter.Count);
                if (!await compactor.CompactAsync(model, load: [], cancellation))
                {
                    return;
                }

                count = Interlocked.Add(ref counter.Count, -counted);
            }
        }
        catch (BackendException fault)
        {
            LogFailure(model.Klass, model.Workspace, fault.Message);
        }
        finally
        {
            Volatile.Write(ref counter.IsCompacting, false);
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
