using Microsoft.Extensions.Logging;
using Plotwire.Datasets.Live;

namespace Plotwire.Datasets;

/// <summary>
/// Lists a workspace's datasets. Counting a live dataset means loading it, so a page counts only as many as fit in the
/// cache, and only one count runs at a time. The others are listed with their snapshot's row count.
/// </summary>
internal sealed partial class DatasetListing(
    IDocumentStore documents,
    DatasetStore store,
    SyncedModelStore models,
    Settings settings,
    ILogger<DatasetListing> logger) : IDisposable
{
    public const string TooLarge = "too_large";
    public const string Unreadable = "unreadable";

    private readonly DocumentCollection<Dataset> _datasets = new(documents, Dataset.Schema);
    private readonly SemaphoreSlim _counting = new(1);

    public async Task<Page<ListedDataset>> ListAsync(
        string workspace, PageRequest request, CancellationToken cancellation)
    {
        var page = await _datasets.ListAsync(Dataset.ByWorkspace, workspace, request, cancellation);
        var listed = new List<ListedDataset?>();
        var room = settings.DatasetCacheBytes;
        foreach (var dataset in page.Items.Select(item => item.Value))
        {
            if (dataset.HasFile)
            {
                listed.Add(new ListedDataset(dataset));
            }
            else if (await models.FindForDatasetAsync(dataset, cancellation) is { Generation: { } generation })
            {
                var fits = generation.Bytes <= room;
                room -= fits ? generation.Bytes : 0;
                listed.Add(fits
                    ? await CountAsync(dataset, generation, cancellation)
                    : AsCompacted(dataset, generation, TooLarge));
            }
        }

        return new Page<ListedDataset>([.. listed.OfType<ListedDataset>()], page.Next);
    }

    public void Dispose() => _counting.Dispose();

    private static ListedDataset AsCompacted(Dataset pointer, SyncedModelGeneration generation, string why) =>
        new(
            pointer with { Rows = generation.Rows, Newest = pointer.Newest with { Time = generation.CompactedAt } },
            why);

    /// <returns>Null if the dataset has just been deleted.</returns>
    private async Task<ListedDataset?> CountAsync(
        Dataset pointer, SyncedModelGeneration generation, CancellationToken cancellation)
    {
        await _counting.WaitAsync(cancellation);
        try
        {
            return await store.DescribeAsync(pointer, cancellation) is { } dataset ? new ListedDataset(dataset) : null;
        }
        catch (BackendException fault)
        {
            LogUnreadable(pointer.Name, pointer.Workspace, fault.Message);
            return AsCompacted(pointer, generation, Unreadable);
        }
        finally
        {
            _counting.Release();
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Dataset {Name} of {Workspace} is listed without being counted: {Cause}",
        EventName = "dataset_unreadable")]
    private partial void LogUnreadable(string name, string workspace, string cause);
}

/// <param name="Dataset">The dataset.</param>
/// <param name="Uncounted">If set, why the dataset has only its snapshot's row count and no columns.</param>
internal sealed record ListedDataset(Dataset Dataset, string? Uncounted = null);
