using System.Globalization;
using CloudNative.CloudEvents;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Events;
using Plotwire.Core.Telemetry;

namespace Plotwire.Core.Jobs;

/// <summary>Publishes and reads chart-jobs messages. A message's data is the job, as an application sends it.</summary>
internal sealed class JobTopic(
    JobStore jobs, ITopicPublisher topics, IObjectStore objects, Settings settings, TimeProvider clock)
{
    /// <summary>
    /// Where jobs that are too large for a message wait, in the data bucket. They expire with their job.
    /// </summary>
    public const string LargeJobsFolder = "jobs/";

    private const string SubmissionAttribute = "plotwire_submission";
    private const string UploadAttribute = "plotwire_upload";
    private const string ObjectAttribute = "plotwire_object";

    /// <summary>Records a job and, unless it is finished already, queues it. It is durable once this returns.</summary>
    public async Task<Job> SubmitAsync(JobSubmission submission, CancellationToken cancellation)
    {
        var job = await jobs.OpenAsync(submission, cancellation);

        // A pending job is queued again, since its first submission may have died between these two steps.
        if (job.Latest.State != RunState.Pending)
        {
            return job;
        }

        try
        {
            await topics.PublishAsync(
                Topics.ChartJobs, [await MessageForAsync(job, submission, cancellation)], cancellation);
            return job;
        }
        catch (BackendException) when (submission.UploadId is null)
        {
            // An upload's event is redelivered automatically, but a caller may never send the job again.
            await jobs.MarkUnqueuedAsync(job.Key, submission);
            throw;
        }
    }

    /// <exception cref="DeadLetterException">The message identifies no job to report the error on.</exception>
    public async Task<JobSubmission> ReceiveAsync(
        CloudEvent cloudEvent, PubsubMessage message, CancellationToken cancellation)
    {
        var workspace = message.Attributes.GetValueOrDefault(Workspaces.Attribute, Workspaces.Default);
        if (!Workspaces.IsValid(workspace))
        {
            throw DeadLetterException.Park(
                FailureReasons.Unreadable, $"The workspace attribute must be {Workspaces.Rule}.");
        }

        var request = await ReadRequestAsync(workspace, message, cancellation);
        if (request.IsUnidentifiable)
        {
            throw DeadLetterException.Park(
                FailureReasons.Unreadable, $"The message names no job. {request.Error!.Message}");
        }

        var recorded = message.Attributes.GetValueOrDefault(SubmissionAttribute);
        var id = recorded ?? Ids.Of(cloudEvent.Source!.OriginalString, cloudEvent.Id!);
        var time = message.PublishTime ?? cloudEvent.Time ?? clock.GetUtcNow();
        var milliseconds = time.ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture);
        return new JobSubmission(id, workspace, request, time)
        {
            UploadId = message.Attributes.GetValueOrDefault(UploadAttribute),
            Origin = request.Id is null && recorded is null
                ? Ids.Of(workspace, Ids.Of(message.Data), milliseconds)
                : null,
            Kind = cloudEvent.IsRequestedReplay() ? SubmissionKind.RequestedReplay
                : cloudEvent.IsReplay() ? SubmissionKind.ScheduledReplay
                : recorded is null ? SubmissionKind.New
                : SubmissionKind.Recorded,
        };
    }

    private async Task<TopicMessage> MessageForAsync(Job job, JobSubmission submission, CancellationToken cancellation)
    {
        var attributes = new Dictionary<string, string>
        {
            [Workspaces.Attribute] = job.Workspace,
            [SubmissionAttribute] = job.Latest.SubmissionId,
        };
        if (submission.UploadId is not null)
        {
            attributes[UploadAttribute] = submission.UploadId;
        }

        var content = submission.Request.Bytes;
        if (content.Length > settings.Limits.MessageBytes.Value)
        {
            var id = attributes[ObjectAttribute] = Ids.Random();
            var write = new ObjectWrite(Bucket.Data, ObjectName(job.Workspace, id), "application/json")
            {
                OnlyIfAbsent = true,
            };
            await objects.WriteAsync(write, content, cancellation);
            content = ReadOnlyMemory<byte>.Empty;
        }

        return new TopicMessage(content) { Attributes = attributes.WithTraceParent(Tracing.MessageAttribute) };
    }

    private async Task<JobRequest> ReadRequestAsync(
        string workspace, PubsubMessage message, CancellationToken cancellation)
    {
        if (!message.Attributes.TryGetValue(ObjectAttribute, out var id) || !Ids.IsValid(id))
        {
            return JobRequest.Read(message.Data, settings.Limits.MessageBytes, settings.Limits);
        }

        var content = await objects.ReadAllAsync(Bucket.Data, ObjectName(workspace, id), cancellation)
            ?? throw DeadLetterException.Park(
                FailureReasons.Unreadable, "The job was stored in a bucket, and has expired.");
        return JobRequest.Read(content, settings.Limits.JobBytes, settings.Limits);
    }

    private static string ObjectName(string workspace, string id) => $"{LargeJobsFolder}{workspace}/{id}.json";
}
