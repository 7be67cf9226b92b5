using System.Text.Json.Serialization;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Core.Sync;

namespace Plotwire.Core.Jobs;

/// <summary>One request under one <c>job_id</c> in one workspace. It runs again only after a failure.</summary>
internal sealed record Job(
    string Workspace, JobId Id, string Revision, IReadOnlyList<JobRun> Runs, DateTimeOffset SubmittedAt)
{
    public static CollectionIndex<Job> ByWorkspace { get; } =
        new("workspace", job => job.Workspace, LastSentFirst);

    /// <summary>The revisions of one <c>job_id</c>.</summary>
    public static CollectionIndex<Job> ByName { get; } =
        new("name", job => Ids.Of(job.Workspace, job.Id.Text), LastSentFirst);

    public static CollectionIndex<Job> ByOrigin { get; } =
        new("origin", job => job.Origin, job => IndexPosition.OldestFirst(job.SubmittedAt));

    public static CollectionSchema<Job> Schema { get; } = new("jobs", 1, CoreJson.Default.Job)
    {
        Indexes = [ByWorkspace, ByName, ByOrigin],
        ExpiresAt = job => job.ExpiresAt,
    };

    /// <summary>When we first heard of it. It orders jobs that were published in one millisecond.</summary>
    public DateTimeOffset RecordedAt { get; init; }

    public DateTimeOffset ExpiresAt { get; init; }

    public Uri? CallbackUrl { get; init; }

    public JobNotificationTarget? Notify { get; init; }

    public ModelSyncTarget? ModelSync { get; init; }

    /// <inheritdoc cref="JobSubmission.Origin"/>
    public string? Origin { get; init; }

    public string Key => KeyOf(Workspace, Id, Revision);

    public JobRun Latest => Runs[^1];

    public static string KeyOf(string workspace, JobId id, string revision) => Ids.Of(workspace, id.Text, revision);

    public Job With(JobRun run) =>
        this with { Runs = [.. Runs.Select(other => other.ObjectName == run.ObjectName ? run : other)] };

    public bool IsSettled(JobRun run) => run.Outcome is not null && (CallbackUrl is null || run.IsCalledBack);

    /// <summary>
    /// True if the submission was meant for a run that has failed, and the job has been sent again since.
    /// </summary>
    public bool IsSuperseded(JobSubmission submission) => Latest.SubmissionId != submission.Id
        && Runs is [.., { Outcome: { } earlier }, _]
        && (submission.Time <= earlier.Time || Runs.Any(run => run.SubmissionId == submission.Id));

    private static string LastSentFirst(Job job) =>
        IndexPosition.NewestFirst(job.SubmittedAt) + IndexPosition.NewestFirst(job.RecordedAt);
}

/// <summary>The channels that hear of a job's outcome, and the title that they hear of it under.</summary>
internal sealed record JobNotificationTarget(IReadOnlyList<string> Channels, string? Title);

/// <summary>One go at a job, which ends in one object and one callback.</summary>
/// <param name="SubmissionId">The submission that started it.</param>
/// <param name="ObjectName">Where its outcome goes. It cannot be guessed, so it serves as the chart's URL.</param>
/// <param name="Metadata">The caller's metadata, as JSON.</param>
/// <param name="Attempts">The latest calls to the callback URL.</param>
internal sealed record JobRun(string SubmissionId, string ObjectName, string? Metadata, IReadOnlyList<CallbackAttempt> Attempts)
{
    /// <summary>A copy of what the outcome object says. Null until someone has looked.</summary>
    public JobOutcome? Outcome { get; init; }

    /// <summary>Null in records from before it was kept.</summary>
    public DateTimeOffset? StartedAt { get; init; }

    /// <summary>When its submission failed to queue it, if nobody has sent it or taken it up since.</summary>
    public DateTimeOffset? UnqueuedAt { get; init; }

    /// <summary>Its outcome has gone to the job's <see cref="Job.ModelSync"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsPublished { get; init; }

    /// <summary>The same for every attempt, so that a receiver can tell a repeat.</summary>
    public string WebhookId => $"msg_{Ids.Of(ObjectName)}";

    public bool IsCalledBack => Attempts is [.., { IsFinal: true }];
}

/// <summary>One call to a callback URL. It has no status if there was no answer.</summary>
internal sealed record CallbackAttempt(DateTimeOffset Time, double DurationMs, int? Status = null, string? Error = null)
{
    private const int Gone = 410;

    public bool IsFinal => Error is null || Status == Gone;

    public string Result => Error is null ? "delivered" : Status == Gone ? "gone" : "failed";
}
