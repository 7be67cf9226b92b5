using Plotwire.Core.DeadLetters;
using Plotwire.ModelSync;

namespace Plotwire.Rendering;

/// <summary>Renders a job: parses it, loads its data and draws the chart.</summary>
internal sealed class JobRenderer(
    ChartDataLoader dataLoader, ModelSyncSettings sync, Settings settings, TimeProvider clock) : IDisposable
{
    // The timeout is short, because the client is waiting for its 202 response.
    private static readonly TimeSpan CheckTimeout = TimeSpan.FromSeconds(2);

    // More concurrent renders would be no faster, and each one holds a pixel buffer.
    private readonly SemaphoreSlim _renderSlots = new(Environment.ProcessorCount);

    /// <exception cref="JobException">The job cannot succeed.</exception>
    /// <exception cref="DeadLetterException">Its data is not available yet.</exception>
    public async Task<RenderedChart> DrawAsync(JobRequest request, string workspace, CancellationToken cancellation)
    {
        var job = Parse(request, workspace);
        await dataLoader.LoadAsync(job, workspace, long.MaxValue, cancellation);

        await _renderSlots.WaitAsync(cancellation);
        try
        {
            return job.Draw();
        }
        finally
        {
            _renderSlots.Release();
        }
    }

    /// <summary>
    /// Validates a job quickly. Checks that need the data are skipped if it is too slow or too large to load.
    /// </summary>
    /// <exception cref="JobException">The job cannot succeed.</exception>
    public async Task CheckAsync(JobRequest request, string workspace, CancellationToken cancellation)
    {
        var job = Parse(request, workspace);
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(CheckTimeout);
        try
        {
            if (await dataLoader.LoadAsync(job, workspace, settings.DatasetCacheBytes, timeout.Token))
            {
                job.Check();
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
        var job = ParsedChartJob.Parse(request.BodyOrThrow(), settings.Limits);
        job.Clock = clock;
        if (request.ModelSync is not null && !settings.HasModule(Modules.Sync))
        {
            job.Warn($"{ModelSyncTarget.Field} is ignored: the {Modules.Sync} module is not deployed.");
        }
        else if (request.ModelSync is not null && !sync.Workspaces.Contains(workspace))
        {
            throw new JobException(
                ErrorCodes.InvalidJob,
                $"{ModelSyncTarget.Field} is only for the workspaces in {ModelSyncSettings.WorkspacesName}.",
                ModelSyncTarget.Field);
        }

        return job;
    }
}
