using System.Text;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Core.Ports;
using Plotwire.Core.Telemetry;

namespace Plotwire.Core.Jobs;

/// <summary>Keeps jobs, and decides whether a submission is new work.</summary>
internal sealed class JobStore(IDocumentStore documents, JobOutcomeStore outcomes, Settings settings, TimeProvider clock)
{
    private const int RunsKept = 8;
    private const int AttemptsKept = 30;

    // A run with its outcome and its attempts, and what leaves room for another in Firestore's 1 MiB.
    private const int BytesOfARun = 16_000;
    private const int BytesOfAllRuns = 800_000;

    private readonly DocumentCollection<Job> _jobs = new(documents, Job.Schema);

    /// <summary>
    /// Records a submission, and returns its job. There is work to do if the job's latest run has no outcome. Repeating
    /// a submission changes nothing.
    /// </summary>
    public async Task<Job> OpenAsync(JobSubmission submission, CancellationToken cancellation)
    {
        var id = await IdOfAsync(submission, cancellation);
        var key = Job.KeyOf(submission.Workspace, id, submission.Revision);
        Tracing.TagJob(submission.Workspace, id.Text);
        while (true)
        {
            var stored = await _jobs.GetAsync(key, cancellation);
            var opened = stored is null
                ? NewJob(submission, id)
                : await ReopenAsync(stored.Value, submission, cancellation);
            if (ReferenceEquals(opened, stored?.Value)
                || await _jobs.PutAsync(key, opened, stored?.Version, cancellation) is not null)
            {
                return opened;
            }
        }
    }

    /// <summary>Whether the submission only repeats a job that is pending or completed.</summary>
    public async Task<bool> IsRepeatAsync(JobSubmission submission, CancellationToken cancellation) =>
        submission.Request.Id is { } id
        && await GetAsync(Job.KeyOf(submission.Workspace, id, submission.Revision), cancellation) is { } job
        && (await WithOutcomeAsync(job, cancellation)).Latest.Outcome is not { IsFailure: true };

    /// <summary>The submission's own ID, or the one that is made up for it.</summary>
    public async Task<JobId> IdOfAsync(JobSubmission submission, CancellationToken cancellation)
    {
        var own = submission.Request.Id ?? JobId.GeneratedFor(submission.Id);
        if (submission is not { IsReplay: true, Origin: { } origin })
        {
            return own;
        }

        // Twins published in one millisecond share an origin. Prefer the one that this is, then one with work left.
        var twins = await _jobs.ScanAsync(Job.ByOrigin, origin, before: null, cancellation).ToListAsync(cancellation);
        return twins.MinBy(twin => (twin.Value.Id != own, twin.Value.Latest.Outcome is not null))?.Value.Id ?? own;
    }

    public async Task<Job?> GetAsync(string key, CancellationToken cancellation) =>
        (await _jobs.GetAsync(key, cancellation))?.Value;

    /// <summary>A workspace's jobs, or the revisions of one <c>job_id</c>, last submitted first.</summary>
    public async Task<Page<Job>> ListAsync(
        string workspace, string? jobId, PageRequest request, CancellationToken cancellation)
    {
        var page = jobId is null
            ? await _jobs.ListAsync(Job.ByWorkspace, workspace, request, cancellation)
            : await _jobs.ListAsync(Job.ByName, Ids.Of(workspace, jobId), request, cancellation);
        var jobs = await Task.WhenAll(page.Items.Select(job => WithOutcomeAsync(job.Value, cancellation)));
        return new Page<Job>([.. jobs.Select(AsReported)], page.Next);
    }

    /// <summary>Notes a run's outcome, and an attempt to call back with it, in one write.</summary>
    public Task RecordAsync(string key, string objectName, JobOutcome outcome, CallbackAttempt? attempt)
    {
        Job? Record(Job? job)
        {
            if (job?.Runs.FirstOrDefault(run => run.ObjectName == objectName) is not { } run)
            {
                return null;
            }

            var attempts = attempt is null ? run.Attempts : [.. run.Attempts.TakeLast(AttemptsKept - 1), attempt];
            return WithExpiry(job.With(run with { Outcome = outcome, Attempts = attempts }));
        }

        // Never cancelled: the call has been made, and not recording it would repeat it.
        return _jobs.UpdateAsync(key, Record, CancellationToken.None);
    }

    /// <summary>
    /// Notes that a submission failed to queue the run that it started, unless another has come since.
    /// </summary>
    public Task MarkUnqueuedAsync(string key, JobSubmission submission) => _jobs.UpdateAsync(
        key,
        job => job?.Latest.SubmissionId == submission.Id && job.SubmittedAt == submission.Time
            ? job.With(job.Latest with { UnqueuedAt = clock.GetUtcNow() })
            : null,
        CancellationToken.None);

    /// <summary>
    /// A run that nobody will take up is reported as failed. That is never stored as its outcome, since a publish that
    /// seemed to fail may have worked. If Api died before it could say so, only the end of all replays tells.
    /// </summary>
    private Job AsReported(Job job)
    {
        var lapse = new[] { job.SubmittedAt, job.Latest.StartedAt }.Max() + settings.ReplayWindow;
        if (job.Latest.Outcome is not null || (job.Latest.UnqueuedAt is null && lapse > clock.GetUtcNow()))
        {
            return job;
        }

        var fault = new JobException(ErrorCodes.NotQueued, "The job's submission broke off. Send it again.");
        return job.With(job.Latest with { Outcome = JobOutcome.Failure(job.Latest.UnqueuedAt ?? lapse!.Value, fault) });
    }

    /// <summary>Notes that a run's outcome is on the <c>model_sync</c> topic.</summary>
    public Task MarkPublishedAsync(string key, string objectName) => _jobs.UpdateAsync(
        key,
        job => job?.Runs.FirstOrDefault(run => run.ObjectName == objectName) is { } run
            ? job.With(run with { IsPublished = true })
            : null,
        CancellationToken.None);

    private async Task<Job> ReopenAsync(Job stored, JobSubmission submission, CancellationToken cancellation)
    {
        if (stored.Latest.UnqueuedAt is not null)
        {
            stored = stored.With(stored.Latest with { UnqueuedAt = null });
        }

        var isKnown = stored.Runs.Any(run => run.SubmissionId == submission.Id);
        if (isKnown && !submission.IsReplay)
        {
            return stored;
        }

        // Sending an earlier revision again makes it the current one.
        var job = await WithOutcomeAsync(stored, cancellation);
        if (!submission.IsReplay && submission.Time > job.SubmittedAt)
        {
            job = job with { SubmittedAt = submission.Time };
        }

        return job.Latest.Outcome is { IsFailure: true } failure && RunsAgain(submission, isKnown, failure)
            ? WithExpiry(job with { Runs = [.. RunsToKeep(job), NewRun(submission)] })
            : job;
    }

    // Settled runs make way first. One that is owed its callback goes only if the document would grow too large.
    private static List<JobRun> RunsToKeep(Job job)
    {
        var surplus = job.Runs.Count + 1 - RunsKept;
        var runs = job.Runs.Except(job.Runs.SkipLast(1).Where(job.IsSettled).Take(surplus)).ToList();
        while (runs.Sum(run => BytesOfARun + (2L * Encoding.UTF8.GetByteCount(run.Metadata ?? ""))) > BytesOfAllRuns)
        {
            runs.RemoveAt(0);
        }

        return runs;
    }

    // A replay is old news, unless someone asked for it after we gave up, or the job was resent after it failed.
    private static bool RunsAgain(JobSubmission submission, bool isKnown, JobOutcome failure) => submission.IsReplay
        ? (submission.IsRequestedReplay && failure.ErrorCode == ErrorCodes.RetriesExhausted)
            || (!isKnown && submission.Time > failure.Time)
        : !submission.IsRecorded;

    // The object is the truth. The job's copy is written only after the callback, which may be asking right now.
    private async Task<Job> WithOutcomeAsync(Job job, CancellationToken cancellation) =>
        job.Latest.Outcome is null && await outcomes.FindAsync(job.Latest, cancellation) is { } outcome
            ? job.With(job.Latest with { Outcome = outcome })
            : job;

    private Job NewJob(JobSubmission submission, JobId id) =>
        WithExpiry(new Job(submission.Workspace, id, submission.Revision, [NewRun(submission)], submission.Time)
        {
            RecordedAt = clock.GetUtcNow(),
            CallbackUrl = submission.Request.CallbackUrl,
            Notify = submission.Request.Notify,
            ModelSync = submission.Request.ModelSync,
            Origin = submission.Origin,
        });

    private JobRun NewRun(JobSubmission submission) => new(
        submission.Id,
        JobOutcomeStore.NewObjectName(submission.Workspace, submission.Request.Extension),
        submission.Request.Metadata,
        Attempts: [])
    {
        StartedAt = clock.GetUtcNow(),
    };

    // A job with something still to do may be waiting on a parked letter, so it stays for as long as its chart would.
    private Job WithExpiry(Job job)
    {
        var isSettled = job.Runs.All(job.IsSettled);
        TimeSpan[] unsettled = [settings.JobRetention, settings.ChartRetention, settings.ReplayWindow];
        return job with { ExpiresAt = clock.GetUtcNow() + (isSettled ? settings.JobRetention : unsettled.Max()) };
    }
}
