using Plotwire.Datasets.Snapshots;

namespace Plotwire.Datasets.Live;

/// <summary>
/// Stores models, and the datasets that point at them. No transaction covers both, so a pointer is valid only while its
/// model has a generation and that dataset name. A pointer left over from a crash is ignored.
/// </summary>
internal sealed class SyncedModelStore(IDocumentStore documents, LiveDatasetChangeLog log, SnapshotFiles files)
{
    public const string Conflict = "model_conflict";

    private readonly DocumentCollection<SyncedModel> _models = new(documents, SyncedModel.Schema);
    private readonly DocumentCollection<Dataset> _datasets = new(documents, Dataset.Schema);

    public async Task<SyncedModel?> FindAsync(string workspace, string klass, CancellationToken cancellation) =>
        (await _models.GetAsync(SyncedModel.IdOf(workspace, klass), cancellation))?.Value;

    /// <summary>The model that a dataset points at, if the pointer is valid.</summary>
    public async Task<SyncedModel?> FindForDatasetAsync(Dataset? dataset, CancellationToken cancellation) =>
        dataset?.Model is { } klass
        && await FindAsync(dataset.Workspace, klass, cancellation) is { Generation: not null } model
        && model.DatasetKey == dataset.Key
            ? model
            : null;

    public async Task<Page<SyncedModel>> ListAsync(
        string workspace, PageRequest request, CancellationToken cancellation)
    {
        var page = await _models.ListAsync(SyncedModel.ByWorkspace, workspace, request, cancellation);
        return new Page<SyncedModel>([.. page.Items.Select(item => item.Value)], page.Next);
    }

    /// <inheritdoc cref="DocumentCollection{T}.UpdateAsync"/>
    public Task<SyncedModel?> UpdateAsync(
        string id, Func<SyncedModel?, SyncedModel?> change, CancellationToken cancellation) =>
        _models.UpdateAsync(id, change, cancellation);

    /// <summary>Updates the generation, unless it has ended or <paramref name="change"/> returns null.</summary>
    public Task<SyncedModel?> UpdateGenerationAsync(
        SyncedModel model,
        Func<SyncedModelGeneration, SyncedModelGeneration?> change,
        CancellationToken cancellation) =>
        UpdateAsync(
            model.Id,
            current => current?.Generation is { } generation && generation.Id == model.Generation!.Id
                && change(generation) is { } changed
                ? current with { Generation = changed }
                : null,
            cancellation);

    /// <summary>What is stored under the model's dataset name: nothing, an upload, or a pointer.</summary>
    /// <exception cref="JobException">Another model has the name.</exception>
    public async Task<Stored<Dataset>?> FindDatasetAsync(SyncedModel model, CancellationToken cancellation)
    {
        var stored = await _datasets.GetAsync(model.DatasetKey, cancellation);
        return stored?.Value.PointsAt(model) != true
            && await FindForDatasetAsync(stored?.Value, cancellation) is { } other
            ? throw new JobException(
                Conflict,
                $"Dataset '{model.DatasetName}' belongs to model {other.Klass}. Give {model.Klass} another.",
                "dataset")
            : stored;
    }

    /// <returns>False if another writer changed the document first.</returns>
    public async Task<bool> SavePointerAsync(Dataset pointer, Stored<Dataset>? place, CancellationToken cancellation) =>
        await _datasets.PutAsync(pointer.Key, pointer, place?.Version, cancellation) is not null;

    /// <summary>Replaces a model's settings. They also apply to its existing rows.</summary>
    /// <exception cref="JobException">The settings conflict with existing data.</exception>
    public async Task<SyncedModel> ConfigureAsync(
        string workspace, string klass, SyncedModelSettings settings, CancellationToken cancellation)
    {
        for (var retry = new ConflictRetry($"model {klass}"); ; await retry.PauseAsync(cancellation))
        {
            var stored = await _models.GetAsync(SyncedModel.IdOf(workspace, klass), cancellation);
            var before = stored?.Value ?? new SyncedModel(workspace, klass, SyncedModelSettings.Default);
            var after = before with { Settings = settings };
            if (!await PrepareAsync(before, after, cancellation)
                || await _models.PutAsync(after.Id, after, stored?.Version, cancellation) is null)
            {
                continue;
            }

            if (before.DatasetKey != after.DatasetKey
                && await _datasets.GetAsync(before.DatasetKey, cancellation) is { Value.HasFile: false } old
                && old.Value.PointsAt(before))
            {
                await _datasets.DeleteAsync(old.Id, old.Version, cancellation);
            }

            return after;
        }
    }

    /// <summary>Deletes a model that has no rows and no custom settings.</summary>
    public async Task DeleteIfUnusedAsync(SyncedModel model, CancellationToken cancellation)
    {
        if (await _models.GetAsync(model.Id, cancellation)
            is { Value: { Generation: null, Settings.IsDefault: true } } idle)
        {
            await _models.DeleteAsync(idle.Id, idle.Version, cancellation);
        }
    }

    /// <summary>Deletes a model's rows and tombstones. Its next change starts a new generation.</summary>
    public async Task EndGenerationAsync(SyncedModel model, CancellationToken cancellation)
    {
        SyncedModelGeneration? ended = null;
        await UpdateAsync(
            model.Id,
            current => (ended = current?.Generation) is null ? null : current! with { Generation = null },
            cancellation);
        if (ended is not null)
        {
            // Not cancellable: nothing refers to these files and changes now, so nothing else would delete them.
            var sets = await log.ReadAsync(model.Id, long.MaxValue, CancellationToken.None);
            await files.DeleteAsync(ended.Files, CancellationToken.None);
            await log.DeleteAsync(sets.Where(set => set.Value.GenerationId == ended.Id), CancellationToken.None);
            await DeleteIfUnusedAsync(model, CancellationToken.None);
        }
    }

    /// <summary>Validates new settings, and writes the pointer that becomes valid once they are saved.</summary>
    private async Task<bool> PrepareAsync(SyncedModel before, SyncedModel after, CancellationToken cancellation)
    {
        var place = await FindDatasetAsync(after, cancellation);
        if (before.Generation is null)
        {
            return true;
        }

        if (!before.Settings.Key.SequenceEqual(after.Settings.Key))
        {
            throw new JobException(
                Conflict,
                $"The rows of '{before.DatasetName}' are keyed by {string.Join(", ", before.Settings.Key)}. "
                + "Delete the dataset to give it another key.",
                "key");
        }

        if (before.DatasetName == after.DatasetName)
        {
            return true;
        }

        return place?.Value.HasFile == true
            ? throw new JobException(
                Conflict,
                $"Dataset '{after.DatasetName}' is an upload. Delete it first, and upload it again to add its rows.",
                "dataset")
            : await SavePointerAsync(Dataset.PointerTo(after, place?.Value), place, cancellation);
    }
}
