using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;
using Plotwire.Core.Telemetry;
using Plotwire.ModelSync;
using Plotwire.Notifications;

namespace Plotwire.Functions.NotifyCaller;

/// <summary>Handles a new outcome in the charts bucket: sends the callback, and records both on the job.</summary>
internal sealed partial class NotifyCallerFunction(
    JobStore jobs,
    CallbackSender callbacks,
    JobNotices notices,
    ModelSyncPublisher models,
    ILogger<NotifyCallerFunction> logger) : ICloudEventFunction<StorageObjectData>
{
    public static EventFunction Definition { get; } = EventFunction.Define<NotifyCallerFunction, StorageObjectData>(
        "NotifyCaller",
        services => services
            .AddNotifications()
            .AddModelSync()
            .AddSingleton<CallbackSender>()
            .AddSingleton<JobNotices>()
            .AddSingleton<ModelSyncPublisher>());

    public async Task HandleAsync(CloudEvent cloudEvent, StorageObjectData data, CancellationToken cancellationToken)
    {
        if (JobOutcome.FromMetadata(data.Metadata) is not var (key, outcome)
            || await jobs.GetAsync(key, cancellationToken) is not { } job
            || job.FindRun(data.Name) is not { } stored)
        {
            LogUnknownObject();
            return;
        }

        Tracing.TagJob(job.Workspace, job.Id.Text);
        var run = stored.After(new RunEvent.OutcomeFound(outcome));
        var handOff = Task.WhenAll(
            notices.HandOffAsync(job, run, outcome, cancellationToken),
            models.PublishAsync(job, run, cancellationToken));
        try
        {
            if (run.State != RunState.CalledBack)
            {
                await CallBackAsync(job, run, outcome, cancellationToken);
            }
        }
        finally
        {
            // The callback and the hand-off run in parallel. If both fail, this exception wins, and both are retried.
            await handOff;
        }
    }

    private async Task CallBackAsync(Job job, JobRun run, JobOutcome outcome, CancellationToken cancellation)
    {
        var (attempt, failure) = job.CallbackUrl is null
            ? default
            : await callbacks.SendAsync(job, run, cancellation);
        await jobs.RecordAsync(job.Key, run.ObjectName, outcome, attempt);
        if (attempt is not null)
        {
            Report(job, attempt);
        }

        if (failure is not null)
        {
            throw new DeadLetterException(failure);
        }
    }

    private void Report(Job job, CallbackAttempt attempt)
    {
        var latency = attempt.Time - job.SubmittedAt;
        var milliseconds = TrafficTelemetry.Milliseconds(latency);
        TrafficTelemetry.Callback(attempt.Result, latency);
        LogAttempt(job.Id, job.Workspace, attempt.Result, attempt.DurationMs, milliseconds);
    }

    // The object's name is the secret part of a chart's URL, so it is not logged.
    [LoggerMessage(
        LogLevel.Information,
        "The object is not the outcome of any known job",
        EventName = "unknown_object")]
    private partial void LogUnknownObject();

    [LoggerMessage(
        LogLevel.Information,
        "Callback of job {JobId} of {Workspace}: {Result} in {DurationMs} ms, {LatencyMs} ms after submission",
        EventName = "callback")]
    private partial void LogAttempt(JobId jobId, string workspace, string result, double durationMs, double latencyMs);
}
