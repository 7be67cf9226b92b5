using System.Text;
using Plotwire.Core.Naming;
using Plotwire.Core.Ports;
using Plotwire.Core.Telemetry;

namespace Plotwire.Core.Jobs;

/// <summary>
/// Writes the object that ends a run. A chart and an error go under the same name, and only if it is free, so however
/// many workers race, a run has one outcome and one finalize event.
/// </summary>
internal sealed class JobOutcomeStore(IObjectStore objects, TimeProvider clock)
{
    /// <summary>
    /// What each object's name starts with. It is also Api's route, so one URL form serves Api and a CDN.
    /// </summary>
    public const string Folder = "charts";

    public const string CacheControl = "public, max-age=31536000, immutable";

    public static string NewObjectName(string workspace, string extension) =>
        $"{Folder}/{workspace}/{Ids.Random()}.{extension}";

    /// <returns>Null if the name is not of our making.</returns>
    public static string? WorkspaceOf(string objectName) =>
        objectName.Split('/') is [Folder, var workspace, _] && Workspaces.IsValid(workspace) ? workspace : null;

    public Task CompleteAsync(
        Job job, JobOutcome outcome, string contentType, ReadOnlyMemory<byte> chart, CancellationToken cancellation) =>
        StoreChartAsync(job.Key, job.Latest.ObjectName, outcome, contentType, chart, cancellation);

    /// <summary>Stores a chart where Api serves it. If the key is no job's, nobody is called back.</summary>
    public Task StoreChartAsync(
        string key,
        string name,
        JobOutcome outcome,
        string contentType,
        ReadOnlyMemory<byte> chart,
        CancellationToken cancellation) =>
        objects.WriteAsync(
            WriteOf(key, name, outcome, contentType) with { CacheControl = CacheControl }, chart, cancellation);

    public Task FailAsync(Job job, JobException fault, CancellationToken cancellation)
    {
        var outcome = JobOutcome.Failure(clock.GetUtcNow(), fault);
        var content = Encoding.UTF8.GetBytes(outcome.ToJson());
        var write = WriteOf(job.Key, job.Latest.ObjectName, outcome, "application/json");
        return objects.WriteAsync(write, content, cancellation);
    }

    public async Task<JobOutcome?> FindAsync(JobRun run, CancellationToken cancellation) =>
        await objects.StatAsync(Bucket.Charts, run.ObjectName, cancellation) is { } stored
            ? JobOutcome.FromMetadata(stored.Metadata)?.Outcome
            : null;

    private static ObjectWrite WriteOf(string key, string name, JobOutcome outcome, string contentType) =>
        new(Bucket.Charts, name, contentType)
        {
            Metadata = outcome.ToMetadata(key).WithTraceParent(Tracing.ObjectKey),
            OnlyIfAbsent = true,
        };
}
