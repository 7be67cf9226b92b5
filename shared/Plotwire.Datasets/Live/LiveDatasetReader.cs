using Plotwire.Data;
using Plotwire.Datasets.Snapshots;

namespace Plotwire.Datasets.Live;

/// <summary>Reads a live dataset: its snapshot, plus the changes that are still in the log.</summary>
internal sealed class LiveDatasetReader(SyncedModelStore models, LiveDatasetChangeLog log, SnapshotFiles files)
{
    /// <summary>The rows, with every change that was stored before this call. Null if the dataset is gone.</summary>
    public async Task<LiveRows?> ReadAsync(Dataset pointer, CancellationToken cancellation)
    {
        // Read the log first. A change is deleted from the log only after the model points at a snapshot that has it,
        // so a change missed here is in the snapshot read next. In the other order, a compaction could hide rows.
        var sets = await log.ReadAsync(
            SyncedModel.IdOf(pointer.Workspace, pointer.Model!), long.MaxValue, cancellation);
        string? missing = null;
        while (await models.FindForDatasetAsync(pointer, cancellation) is { Generation: { } generation } model)
        {
            if (await files.ReadAsync(generation.Snapshot, cancellation) is { } cached)
            {
                var settings = JsonSerializer.Serialize(model.Settings, LiveJson.Default.SyncedModelSettings);
                var table = cached.TableFor(
                    Ids.Of([settings, .. sets.Select(set => set.Id)]),
                    () => model.Settings.TableOf(cached.Snapshot.With(ChangeSet.ChangesOf(generation, sets))));
                var newest = sets.SelectMany(set => set.Value.Changes).Select(change => change.Version.Published)
                    .Append(cached.Snapshot.LastPublished)
                    .Max();
                return new LiveRows(
                    table, newest > 0 ? new DateTimeOffset(newest, TimeSpan.Zero) : generation.CompactedAt);
            }

            // A missing file is normal if a newer snapshot replaced it. Otherwise the file has been lost.
            missing = generation.Snapshot != missing
                ? generation.Snapshot
                : throw new BackendException($"The file of dataset '{pointer.Name}' is missing from the data bucket.");
        }

        return null;
    }
}

internal sealed record LiveRows(Table Table, DateTimeOffset UpdatedAt);
