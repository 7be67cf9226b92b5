using Plotwire.Charts;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Uploads;
using Plotwire.Datasets;

namespace Plotwire.Rendering;

/// <summary>Finds the data that a job names: among its workspace's datasets, and then at the price source.</summary>
internal sealed class ChartDataLoader(
    DatasetStore datasets,
    ReceiptStore receipts,
    PriceSource prices,
    SeriesChartData series,
    Settings settings,
    TimeProvider clock)
{
    // Users often send a job immediately after uploading its file.
    private static readonly TimeSpan UploadWait = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan UploadPoll = TimeSpan.FromMilliseconds(50);

    /// <summary>Loads the job's tables. Returns false if one needs more than <paramref name="maxBytes"/>.</summary>
    /// <exception cref="JobException">A name is unknown.</exception>
    /// <exception cref="DeadLetterException">The data is not available yet.</exception>
    public async Task<bool> LoadAsync(
        ParsedChartJob job, string workspace, long maxBytes, CancellationToken cancellation)
    {
        if (job.HasData || job.Spec.Source is not { } source)
        {
            return true;
        }

        if (source.Series is not null)
        {
            await series.LoadAsync(job, workspace, cancellation);
            return true;
        }

        foreach (var name in source.Names)
        {
            var pending = await AwaitUploadAsync(workspace, name, cancellation);
            var dataset = await datasets.FindAsync(workspace, name, cancellation);
            if (dataset?.Bytes > maxBytes)
            {
                return false;
            }

            if (dataset is not null && await datasets.LoadAsync(dataset, cancellation) is { } table)
            {
                job.Add(name, table);
                if (pending is not null)
                {
                    job.Warn($"{pending.File} is still being read, so the chart shows the dataset without it.");
                }
            }
            else if (pending is not null)
            {
                throw new DeadLetterException(
                    new DeliveryFailure(FailureReasons.DataUnavailable, $"{pending.File} is still being read."));
            }
            else
            {
                job.Add(
                    name,
                    await prices.FetchAsync(name, source, cancellation) ?? throw NotFound(name, source));
            }
        }

        return true;
    }

    private JobException NotFound(string name, ChartSource source) => new(
        ErrorCodes.DatasetNotFound,
        $"{source.Field}: there is no dataset named '{Excerpt.Of(name)}'" + (settings.PriceUrl is null
            ? $". Upload one, or set {Settings.PriceUrlName}."
            : ", and the price source does not know it."),
        source.Field);

    /// <returns>The upload that is still pending after the timeout, or null.</returns>
    private async Task<UploadReceipt?> AwaitUploadAsync(string workspace, string name, CancellationToken cancellation)
    {
        DateTimeOffset? deadline = null;
        while (await receipts.FindPendingAsync(workspace, name, cancellation) is { } pending)
        {
            deadline ??= pending.UpdatedAt + UploadWait;
            if (clock.GetUtcNow() > deadline)
            {
                return pending;
            }

            await Task.Delay(UploadPoll, clock, cancellation);
        }

        return null;
    }
}
