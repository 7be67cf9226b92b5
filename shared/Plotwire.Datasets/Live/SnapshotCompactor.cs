using Plotwire.Core.Claims;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Core.Ports;
using Plotwire.Datasets.Snapshots;

namespace Plotwire.Datasets.Live;

/// <summary>
/// Folds a model's log into a new snapshot: name the draft, write it, make it the snapshot, and only then delete the
/// changes that went into it. It may die at any step. A change that is left behind is applied twice, which does no
/// harm, and a file that is left behind is named in the model, for the next compaction to delete.
/// </summary>
internal sealed class SnapshotCompactor(
    ModelStore models, ChangeLog log, SnapshotFiles files, Leases leases, Settings settings, TimeProvider clock)
{
    // Bounds the memory and the time of one compaction. The rest waits for the next.
    private const long EnoughBytes = 16L << 20;

    // It only saves work. Whoever outstays it and loses the draft finds that out before anything is deleted.
    private static readonly TimeSpan LeaseLength = TimeSpan.FromMinutes(3);

    /// <param name="model">A model that is alive.</param>
    /// <param name="load">The rows of an upload, to add to the log's.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <returns>False if someone else is at it, or the model's life has ended.</returns>
    /// <exception cref="Data.TableException">The upload would take the dataset past a limit.</exception>
    public async Task<bool> CompactAsync(SyncedModel model, IReadOnlyList<RowChange> load, CancellationToken cancellation)
    {
        var draft = $"datasets/{model.Workspace}/{model.Id}/{Ids.Random()}.snapshot";
        if (await models.UpdateLifeAsync(model, generation => Begin(generation, draft), cancellation) is not { } held)
        {
            return false;
        }

        List<Stored<ChangeSet>> sets;
        try
        {
            await files.DeleteAsync(held.Life!.Litter ?? [], cancellation);
            sets = await log.ReadAsync(model.Id, EnoughBytes, cancellation);

            // Afresh, or a field that has just been added to those to keep would be dropped from these changes.
            var current = await models.FindAsync(model.Workspace, model.Klass, cancellation);
            held = held with { Settings = (current ?? held).Settings };
            List<RowChange> changes = [.. ChangeSet.ChangesOf(held.Life, sets), .. load];
            if (!await ReplaceAsync(held, changes, isLoad: load.Count > 0, cancellation))
            {
                return false;
            }
        }
        catch
        {
            // The draft stays: a write that failed may still have made it the snapshot.
            await models.UpdateLifeAsync(
                held, generation => generation.Draft == draft ? generation with { Lease = null } : null, CancellationToken.None);
            throw;
        }

        // The life lasted throughout, so any change of another life is from an earlier one, and goes too.
        await log.DeleteAsync(sets, cancellation);
        await files.DeleteAsync([held.Life.Snapshot], cancellation);
        return true;
    }

    private ModelGeneration? Begin(ModelGeneration generation, string draft) => leases.IsValid(generation.Lease) ? null : generation with
    {
        Draft = draft,
        Lease = leases.Grant(LeaseLength),
        Litter = generation.Draft is null ? generation.Litter : [.. (generation.Litter ?? []).TakeLast(10), generation.Draft],
    };

    private async Task<bool> ReplaceAsync(SyncedModel held, List<RowChange> changes, bool isLoad, CancellationToken cancellation)
    {
        var (before, draft) = (held.Life!.Snapshot, held.Life.Draft!);
        if (await files.ReadAsync(before, cancellation) is not { } basis)
        {
            // A file goes missing when someone has overtaken us. Otherwise it has been lost.
            return (await LifeOfAsync(held, cancellation))?.Snapshot == before
                ? throw new BackendException(
                    $"The file of dataset '{held.DatasetName}' is missing from the data bucket.")
                : false;
        }

        if (isLoad)
        {
            // Beforehand too, by the least that it could come to, so as not to build what is far too large.
            var fields = held.Life.Fields.Union(changes[^1].Fields.Select(field => field.Name));
            settings.Limits.CheckLive(basis.Snapshot.Keys.Length, fields.Count());
        }

        var snapshot = basis.Snapshot.With(changes).Trimmed(held.Settings.Keeps);
        if (isLoad)
        {
            settings.Limits.CheckLive(snapshot.Keys.Length, snapshot.Columns.Count);
        }

        var written = await files.WriteAsync(draft, snapshot, cancellation);
        ModelGeneration? Finish(ModelGeneration generation) => generation.Draft != draft ? null : new ModelGeneration(
            generation.Id,
            [.. generation.Fields.Union(snapshot.Columns.Select(column => column.Name)).Where(held.Settings.Keeps)],
            clock.GetUtcNow())
        {
            Snapshot = draft,
            Rows = snapshot.Keys.Length,
            Bytes = written.Bytes,
            Litter = before is null ? null : [before],
        };

        if (await models.UpdateLifeAsync(held, Finish, cancellation) is not null)
        {
            return true;
        }

        // A write that the store's client repeated conflicts with itself.
        var isOurs = (await LifeOfAsync(held, cancellation))?.Snapshot == draft;
        await files.DeleteAsync(isOurs ? [] : [draft], cancellation);
        return isOurs;
    }

    private async Task<ModelGeneration?> LifeOfAsync(SyncedModel model, CancellationToken cancellation) =>
        (await models.FindAsync(model.Workspace, model.Klass, cancellation))?.Life;
}
