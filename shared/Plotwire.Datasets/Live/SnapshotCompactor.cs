using Plotwire.Core.Claims;
using Plotwire.Datasets.Snapshots;

namespace Plotwire.Datasets.Live;

/// <summary>
/// Merges a model's log into a new snapshot: record the draft's name, write the draft, make it the snapshot, and only
/// then delete the merged changes. A crash is safe at any step. A leftover change is applied twice, which is harmless,
/// and a leftover file is listed in the model, so the next compaction deletes it.
/// </summary>
internal sealed class SnapshotCompactor(
    SyncedModelStore models,
    LiveDatasetChangeLog log,
    SnapshotFiles files,
    Leases leases,
    Settings settings,
    TimeProvider clock)
{
    // Limits the memory and the time of one compaction. Remaining changes wait for the next compaction.
    private const long MaxLogBytes = 16L << 20;

    // The lease only saves work. A process that overruns it and loses the draft notices before deleting data.
    private static readonly TimeSpan LeaseLength = TimeSpan.FromMinutes(3);

    /// <param name="model">A model that has a current generation.</param>
    /// <param name="load">The rows of an upload, to merge together with the log.</param>
    /// <param name="cancellation">Cancels the compaction.</param>
    /// <returns>False if another process is compacting, or the model's generation has ended.</returns>
    /// <exception cref="Data.TableException">The upload would take the dataset past a limit.</exception>
    public async Task<bool> CompactAsync(
        SyncedModel model, IReadOnlyList<RowChange> load, CancellationToken cancellation)
    {
        var draft = $"datasets/{model.Workspace}/{model.Id}/{Ids.Random()}.snapshot";
        if (await models.UpdateGenerationAsync(model, generation => Begin(generation, draft), cancellation)
            is not { } held)
        {
            return false;
        }

        List<Stored<ChangeSet>> sets;
        try
        {
            await files.DeleteAsync(held.Generation!.ObsoleteFiles ?? [], cancellation);
            sets = await log.ReadAsync(model.Id, MaxLogBytes, cancellation);

            // Reload the settings, or a field that was just added to the kept fields would be dropped here.
            var current = await models.FindAsync(model.Workspace, model.Klass, cancellation);
            held = held with { Settings = (current ?? held).Settings };
            List<RowChange> changes = [.. ChangeSet.ChangesOf(held.Generation, sets), .. load];
            if (!await ReplaceAsync(held, changes, isLoad: load.Count > 0, cancellation))
            {
                return false;
            }
        }
        catch
        {
            // Keep the draft file: a write that reported failure may still have made it the snapshot.
            await models.UpdateGenerationAsync(
                held,
                generation => generation.Draft == draft ? generation with { Lease = null } : null,
                CancellationToken.None);
            throw;
        }

        // The generation did not change, so changes of any other generation are older and are deleted too.
        await log.DeleteAsync(sets, cancellation);
        await files.DeleteAsync([held.Generation.Snapshot], cancellation);
        return true;
    }

    private SyncedModelGeneration? Begin(SyncedModelGeneration generation, string draft) =>
        leases.IsValid(generation.Lease) ? null : generation with
        {
            Draft = draft,
            Lease = leases.Grant(LeaseLength),
            ObsoleteFiles = generation.Draft is null
                ? generation.ObsoleteFiles
                : [.. (generation.ObsoleteFiles ?? []).TakeLast(10), generation.Draft],
        };

    private async Task<bool> ReplaceAsync(
        SyncedModel held, List<RowChange> changes, bool isLoad, CancellationToken cancellation)
    {
        var (before, draft) = (held.Generation!.Snapshot, held.Generation.Draft!);
        if (await files.ReadAsync(before, cancellation) is not { } basis)
        {
            // A missing file is normal if another compaction finished first. Otherwise the file has been lost.
            return (await CurrentGenerationAsync(held, cancellation))?.Snapshot == before
                ? throw new BackendException(
                    $"The file of dataset '{held.DatasetName}' is missing from the data bucket.")
                : false;
        }

        if (isLoad)
        {
            // Also check the smallest possible result first, to avoid building a snapshot that is far too large.
            var fields = held.Generation.Fields.Union(changes[^1].Fields.Select(field => field.Name));
            settings.Limits.CheckLive(basis.Snapshot.Keys.Length, fields.Count());
        }

        var snapshot = basis.Snapshot.With(changes).Trimmed(held.Settings.Keeps);
        if (isLoad)
        {
            settings.Limits.CheckLive(snapshot.Keys.Length, snapshot.Columns.Count);
        }

        var written = await files.WriteAsync(draft, snapshot, cancellation);
        SyncedModelGeneration? Finish(SyncedModelGeneration generation) => generation.Draft != draft ? null : new(
            generation.Id,
            [.. generation.Fields.Union(snapshot.Columns.Select(column => column.Name)).Where(held.Settings.Keeps)],
            clock.GetUtcNow())
        {
            Snapshot = draft,
            Rows = snapshot.Keys.Length,
            Bytes = written.Bytes,
            ObsoleteFiles = before is null ? null : [before],
        };

        if (await models.UpdateGenerationAsync(held, Finish, cancellation) is not null)
        {
            return true;
        }

        // If the store's client retried the write, it may report a conflict with its own first attempt.
        var isOurs = (await CurrentGenerationAsync(held, cancellation))?.Snapshot == draft;
        await files.DeleteAsync(isOurs ? [] : [draft], cancellation);
        return isOurs;
    }

    private async Task<SyncedModelGeneration?> CurrentGenerationAsync(
        SyncedModel model, CancellationToken cancellation) =>
        (await models.FindAsync(model.Workspace, model.Klass, cancellation))?.Generation;
}
