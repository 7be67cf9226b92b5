using Plotwire.Core.Configuration;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Jobs;
using Plotwire.Core.Sync;

namespace Plotwire.Rendering;

/// <summary>Where a job becomes a chart: parse it, gather its data, draw it.</summary>
internal sealed class JobRenderer(ChartDataLoader sources, Settings settings, TimeProvider clock) : IDisposable
{
    // An application is waiting for its 202.
    private static readonly TimeSpan CheckTimeout = TimeSpan.FromSeconds(2);

    // More at once would be no faster, and each holds a frame.
    private readonly SemaphoreSlim _renderSlots = new(Environment.ProcessorCount);

    /// <exception cref="JobException">The job cannot succeed.</exception>
    /// <exception cref="DeadLetterException">Its data cannot be had yet.</exception>
    public async Task<RenderedChart> DrawAsync(JobRequest request, string workspace, CancellationToken cancellation)
    {
        var order = Parse(request, workspace);
        await sources.LoadAsync(order, workspace, long.MaxValue, cancellation);

        await _renderSlots.WaitAsync(cancellation);
        try
        {
            return order.Draw();
        }
        finally
        {
            _renderSlots.Release();
        }
    }

    /// <summary>
    /// Finds what is wrong with a job, as far as that is quick. Data that is slow or huge gets the benefit of the
    /// doubt.
    /// </summary>
    /// <exception cref="JobException">The job cannot succeed.</exception>
    public async Task CheckAsync(JobRequest request, string workspace, CancellationToken cancellation)
    {
        var order = Parse(request, workspace);
        using var quickly = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        quickly.CancelAfter(CheckTimeout);
        try
        {
            if (await sources.LoadAsync(order, workspace, settings.DatasetCacheBytes, quickly.Token))
            {
                order.Check();
            }
        }
        catch (Exception fault) when (fault is DeadLetterException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    public void Dispose() => _renderSlots.Dispose();

    private ParsedChartJob Parse(JobRequest request, string workspace)
    {
        var order = ParsedChartJob.Parse(request.BodyOrThrow(), settings.Limits);
        order.Clock = clock;
        if (request.ModelSync is not null && !settings.HasModule(Modules.Sync))
        {
            order.Warn($"{ModelSyncTarget.Field} is ignored: the {Modules.Sync} module is not deployed.");
        }
        else if (request.ModelSync is not null && !settings.SyncWorkspaces.Contains(workspace))
        {
            throw new JobException(
                ErrorCodes.InvalidJob,
                $"{ModelSyncTarget.Field} is only for the workspaces in {Settings.SyncWorkspacesName}.",
                ModelSyncTarget.Field);
        }

        return order;
    }
}
