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

    /// <summary>When the job was first stored. It orders jobs that were published in the same millisecond.</summary>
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

    /// <summary>Applies an event to a run. It returns this same instance if the event has no effect.</summary>
    public Job After(JobRun run, RunEvent happened) =>
        run.After(happened) is var changed && ReferenceEquals(changed, run)
            ? this
            : this with { Runs = [.. Runs.Select(other => other.ObjectName == run.ObjectName ? changed : other)] };

    public JobRun? FindRun(string objectName) => Runs.FirstOrDefault(run => run.ObjectName == objectName);

    /// <summary>True if nothing remains to be done for the run.</summary>
    public bool IsSettled(JobRun run) =>
        run.State == RunState.CalledBack || (run.State == RunState.Ended && CallbackUrl is null);

    /// <summary>
    /// True if the submission was meant for a run that has failed, and the job has been sent again since.
    /// </summary>
    public bool IsSuperseded(JobSubmission submission) => Latest.SubmissionId != submission.Id
        && Runs is [.., { Outcome: { } earlier }, _]
        && (submission.Time <= earlier.Time || Runs.Any(run => run.SubmissionId == submission.Id));

    private static string LastSentFirst(Job job) =>
        IndexPosition.NewestFirst(job.SubmittedAt) + IndexPosition.NewestFirst(job.RecordedAt);
}

/// <summary>The channels to notify of a job's outcome, and the title for the notification.</summary>
internal sealed record JobNotificationTarget(IReadOnlyList<string> Channels, string? Title);
