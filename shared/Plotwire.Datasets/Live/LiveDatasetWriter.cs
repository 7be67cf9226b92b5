using Plotwire.Core.Configuration;
using Plotwire.Core.Jobs;
using Plotwire.Core.Naming;
using Plotwire.Core.Ports;
using Plotwire.Data;
using Plotwire.Datasets.Snapshots;

namespace Plotwire.Datasets.Live;

/// <summary>Stores changes and uploads in live datasets. Doing either twice is harmless.</summary>
internal sealed class LiveDatasetWriter(
    ModelStore models,
    ChangeLog log,
    SnapshotCompactor compactor,
    CompactionTrigger pace,
    DatasetFiles uploads,
    Settings settings,
    TimeProvider clock) : IDisposable
{
    private static readonly TimeSpan LeasePoll = TimeSpan.FromMilliseconds(100);

    // A burst of first changes would otherwise each take in the same upload.
    private readonly SemaphoreSlim _starting = new(1);

    /// <summary>Once this returns, every read shows the changes. If one has no key, none is stored.</summary>
    /// <exception cref="JobException">A change cannot be stored as things stand.</exception>
    public async Task ApplyAsync(string workspace, IEnumerable<ModelSyncMessage> messages, CancellationToken cancellation)
    {
        var batches = new List<(SyncedModel Model, List<StoredChange> Changes)>();
        foreach (var batch in messages.GroupBy(message => SyncedModel.IdOf(workspace, message.Klass)))
        {
            var klass = batch.First().Klass;
            var model = await models.FindAsync(workspace, klass, cancellation)
                ?? new SyncedModel(workspace, klass, ModelSettings.Default);
            batches.Add((model, [.. batch.Select(message => message.ToChange(model.Settings))]));
        }

        foreach (var (found, changes) in batches)
        {
            try
            {
                var model = await OpenAsync(found, cancellation);
                await MakeRoomAsync(model, changes, cancellation);
                await log.AppendAsync(model, changes, cancellation);
                await pace.NoteAsync(model, changes, cancellation);
            }
            catch (TableException fault)
            {
                throw new JobException(fault.Code, $"Dataset '{found.DatasetName}': {fault.Message}");
            }
        }
    }

    /// <summary>Adds an upload's rows to a model that is alive.</summary>
    /// <returns>False if its life has ended meanwhile.</returns>
    /// <exception cref="TableException">They have no key, or are too many.</exception>
    public async Task<bool> LoadAsync(SyncedModel model, Table table, UploadVersion stamp, CancellationToken cancellation)
    {
        var rows = RowsOf(table, stamp, model);
        while (!await compactor.CompactAsync(model, rows, cancellation))
        {
            if ((await models.FindAsync(model.Workspace, model.Klass, cancellation))?.Life?.Id != model.Life!.Id)
            {
                return false;
            }

            await Task.Delay(LeasePoll, clock, cancellation);
        }

        return true;
    }

    public void Dispose() => _starting.Dispose();

    private List<RowChange> RowsOf(Table table, UploadVersion stamp, SyncedModel model)
    {
        var kept = model.Settings.Fields is null ? int.MaxValue : model.Settings.Named.Count();
        settings.Limits.CheckLive(table.RowCount, Math.Min(kept, table.Columns.Count));
        return UploadedRows.Of(table, stamp, model);
    }

    /// <summary>The model, alive and with its dataset pointing at it.</summary>
    private async Task<SyncedModel> OpenAsync(SyncedModel model, CancellationToken cancellation)
    {
        if (await IsOpenAsync(model, cancellation))
        {
            return model;
        }

        await _starting.WaitAsync(cancellation);
        try
        {
            while (true)
            {
                var current = await models.FindAsync(model.Workspace, model.Klass, cancellation)
                    ?? new SyncedModel(model.Workspace, model.Klass, ModelSettings.Default);
                if (!current.Settings.Key.SequenceEqual(model.Settings.Key))
                {
                    throw new BackendException($"The key of {model.Klass} changed while a change was being stored.");
                }

                if (await IsOpenAsync(current, cancellation))
                {
                    return current;
                }

                await StartAsync(current, cancellation);
            }
        }
        finally
        {
            _starting.Release();
        }
    }

    private async Task<bool> IsOpenAsync(SyncedModel model, CancellationToken cancellation) =>
        model.Life is not null
        && await models.PlaceOfAsync(model, cancellation) is { Value: { HasFile: false } dataset }
        && dataset.PointsAt(model)
        && dataset.Life == model.Life.Id;

    /// <summary>
    /// Takes one step towards being open. An upload under the model's name is its first load. The pointer keeps that
    /// file until the snapshot has its rows, so readers see them throughout, and anyone can go on after a crash.
    /// </summary>
    private async Task StartAsync(SyncedModel model, CancellationToken cancellation)
    {
        var place = await models.PlaceOfAsync(model, cancellation);
        if (place?.Value is not { HasFile: true } upload)
        {
            await (model.Life is null
                ? (Task)BeginLifeAsync(model, cancellation)
                : models.PointAsync(Dataset.PointerTo(model, place?.Value), place, cancellation));
            return;
        }

        if (await uploads.ReadVisibleAsync(upload, cancellation) is not { } table)
        {
            DatasetStore.ThrowIfStillNamed(upload, (await models.PlaceOfAsync(model, cancellation))?.Value);
        }
        else if (model.Life is null || !upload.PointsAt(model))
        {
            // One that cannot be a first load stays the upload that it is.
            RowsOf(table, upload.Newest, model);
            await BeginLifeAsync(model, cancellation);
            await models.PointAsync(upload with { Model = model.Klass }, place, cancellation);
        }
        else if (await LoadAsync(model, table, upload.Newest, cancellation)
            && await models.PointAsync(Dataset.PointerTo(model, upload), place, cancellation))
        {
            await uploads.DeleteAsync(upload, cancellation);
        }
    }

    private Task<SyncedModel?> BeginLifeAsync(SyncedModel model, CancellationToken cancellation) => models.UpdateAsync(
        model.Id,
        current => current?.Life is not null
            ? null
            : (current ?? model) with { Life = new ModelGeneration(Ids.Random(), [], clock.GetUtcNow()) },
        cancellation);

    /// <summary>Notes the fields that are new. A destroy always has room.</summary>
    private async Task MakeRoomAsync(SyncedModel model, List<StoredChange> changes, CancellationToken cancellation)
    {
        var fields = changes.SelectMany(change => change.Entries).Select(field => field.Name).Distinct().ToList();
        ModelGeneration? Widen(ModelGeneration generation)
        {
            var all = generation.Fields.Union(fields).ToList();
            settings.Limits.CheckLive(generation.Rows, all.Count(model.Settings.Keeps));
            return all.Count > generation.Fields.Count ? generation with { Fields = all } : null;
        }

        if (fields.Count > 0 && Widen(model.Life!) is not null)
        {
            await models.UpdateLifeAsync(model, Widen, cancellation);
        }
    }
}
