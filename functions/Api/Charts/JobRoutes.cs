using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Jobs;
using Plotwire.Core.Naming;
using Plotwire.Core.Notifications;
using Plotwire.Functions.Api.Http;
using Plotwire.Functions.Api.Notifications;
using Plotwire.Rendering;

namespace Plotwire.Functions.Api.Charts;

internal sealed class JobRoutes(
    JobTopic topic, JobStore jobs, JobRenderer renderer, NotificationValidator check, Settings settings, TimeProvider clock)
    : IRouteGroup
{
    public void Map(Router router)
    {
        router.Map("POST", "/v1/charts", Access.Key, SubmitAsync);
        router.Map("GET", "/v1/charts", Access.Key, ListAsync);
        router.Map("GET", "/v1/charts/{**job_id}", Access.Key, ShowAsync);
    }

    private static void WriteAttempt(Utf8JsonWriter json, CallbackAttempt attempt)
    {
        json.WriteTime("time", attempt.Time);
        json.WritePropertyName("status");
        JsonSerializer.Serialize(json, attempt.Status, CoreJson.Default.NullableInt32);
        json.WriteNumber("duration_ms", attempt.DurationMs);
        json.WriteString("error", attempt.Error);
    }

    /// <summary>A run that failed, after which the job was sent again.</summary>
    private static void WriteEarlierRun(Utf8JsonWriter json, JobRun run)
    {
        json.WriteTime("finished_at", run.Outcome?.Time);
        json.WriteIfPresent("error_code", run.Outcome?.ErrorCode);
        json.WriteIfPresent("error_message", run.Outcome?.ErrorMessage);
        json.WriteObjects("attempts", run.Attempts, WriteAttempt);
    }

    private static string CallbackStatusOf(Job job) => job switch
    {
        { CallbackUrl: null } or { Latest.Outcome.ErrorCode: ErrorCodes.NotQueued } => "none",
        { Latest.Attempts: [.., { IsFinal: true } last] } => last.Result,
        { Latest.Attempts: [] } => "pending",
        _ => "failing",
    };

    private async Task<IResult> SubmitAsync(ApiRequest request)
    {
        var job = await request.ReadJobAsync(settings.Limits);
        var submission = new JobSubmission(Ids.Random(), request.Workspace, job, clock.GetUtcNow());
        job.ValidateCallbackUrl(settings.Egress);
        try
        {
            if (job.Notify is { } audience && settings.HasModule(Modules.Notify))
            {
                await check.FindChannelsAsync(request.Workspace, audience.Channels, "notify", request.Aborted);
            }

            await renderer.CheckAsync(job, request.Workspace, request.Aborted);
        }
        catch (JobException)
        {
            // A job that was good once stays good, whatever has become of its data.
            if (job.Error is not null || !await jobs.IsRepeatAsync(submission, request.Aborted))
            {
                throw;
            }
        }

        // Not cancelled with the request: a job that is recorded but never queued would stay pending.
        var accepted = await topic.SubmitAsync(submission, CancellationToken.None);
        return Responses.Accepted($"/v1/charts/{Uri.EscapeDataString(accepted.Id.Text)}", json =>
        {
            // A job that was finished before is answered with its result, since no callback will come again.
            if (accepted.Latest.Outcome is null)
            {
                accepted.Id.WriteTo(json);
                json.WriteString("status", JobReport.StatusOf(accepted.Latest));
            }
            else
            {
                Write(json, accepted, request);
            }
        });
    }

    private async Task<IResult> ListAsync(ApiRequest request) => Responses.List(
        await jobs.ListAsync(request.Workspace, request.Query("job_id"), request.Page, request.Aborted),
        (json, job) => Write(json, job, request));

    private async Task<IResult> ShowAsync(ApiRequest request)
    {
        var revisions = await jobs.ListAsync(request.Workspace, request.CatchAllValue, new PageRequest(1), request.Aborted);
        return revisions.Items is [var job]
            ? Responses.Ok(json => Write(json, job, request))
            : throw ApiException.NotFound("job", request.CatchAllValue);
    }

    // The callback URL is left out, as it may hold a secret.
    private void Write(Utf8JsonWriter json, Job job, ApiRequest request)
    {
        var http = request.Http.Request;
        JobReport.WriteFields(json, job, job.Latest, settings.ChartBaseUrl ?? $"{http.Scheme}://{http.Host}");
        json.WriteString("revision", job.Revision);
        json.WriteTime("submitted_at", job.SubmittedAt);
        json.WriteTime("finished_at", job.Latest.Outcome?.Time);
        json.WriteString("callback_status", CallbackStatusOf(job));
        json.WriteIfPresent("webhook_id", job.CallbackUrl is null ? null : job.Latest.WebhookId);
        json.WriteObjects("attempts", job.Latest.Attempts, WriteAttempt);
        json.WriteObjects("earlier_runs", job.Runs.SkipLast(1), WriteEarlierRun);
        if (job.Notify is not null && settings.HasModule(Modules.Notify))
        {
            json.WriteString("notification_id", NotificationRecord.IdOf(job.Workspace, job.Latest.WebhookId));
        }
    }
}
