using System.Text.Json.Serialization;

namespace Plotwire.Core.Jobs;

/// <summary>The state of a run. It is computed from the stored fields, and is not stored itself.</summary>
internal enum RunState
{
    /// <summary>The run is queued or being drawn, or its outcome has not been copied to the job yet.</summary>
    Pending,

    /// <summary>Publishing the job failed. The message may have been sent all the same.</summary>
    NotQueued,

    /// <summary>The run has its outcome, and no callback has been accepted.</summary>
    Ended,

    /// <summary>The receiver accepted the callback, or answered 410.</summary>
    CalledBack,
}

/// <summary>Something that happens to a run. <see cref="JobRun.After"/> applies it.</summary>
internal abstract record RunEvent
{
    public sealed record QueueingFailed(DateTimeOffset Time) : RunEvent;

    /// <summary>The job was sent again, or its message arrived.</summary>
    public sealed record Received : RunEvent;

    public sealed record OutcomeFound(JobOutcome Outcome) : RunEvent;

    public sealed record CallbackAttempted(CallbackAttempt Attempt) : RunEvent;

    public sealed record PublishedToModel : RunEvent;
}

/// <summary>One execution of a job. It ends with one outcome object and one callback.</summary>
/// <param name="SubmissionId">The submission that started the run.</param>
/// <param name="ObjectName">The name of its outcome. It cannot be guessed, so it serves as the chart's URL.</param>
/// <param name="Metadata">The caller's metadata, as JSON.</param>
/// <param name="Attempts">The latest calls to the callback URL.</param>
internal sealed record JobRun(
    string SubmissionId, string ObjectName, string? Metadata, IReadOnlyList<CallbackAttempt> Attempts)
{
    private const int AttemptsKept = 30;

    /// <summary>A copy of the outcome object's metadata. Null until a function has read it.</summary>
    public JobOutcome? Outcome { get; init; }

    /// <summary>Null in records that are older than this field.</summary>
    public DateTimeOffset? StartedAt { get; init; }

    /// <summary>When the run entered <see cref="RunState.NotQueued"/>.</summary>
    public DateTimeOffset? UnqueuedAt { get; init; }

    /// <summary>The outcome was published for <see cref="Job.ModelSync"/>, independently of the callback.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsPublished { get; init; }

    /// <summary>The same for every attempt, so that a receiver can recognise a repeat.</summary>
    public string WebhookId => $"msg_{Ids.Of(ObjectName)}";

    public RunState State => this switch
    {
        { Outcome: null, UnqueuedAt: null } => RunState.Pending,
        { Outcome: null } => RunState.NotQueued,
        { Attempts: [.., { IsFinal: true }] } => RunState.CalledBack,
        _ => RunState.Ended,
    };

    /// <summary>The only way in which a run changes.</summary>
    /// <returns>This same instance if the event has no effect in the run's state.</returns>
    public JobRun After(RunEvent happened) => (State, happened) switch
    {
        (RunState.Pending, RunEvent.QueueingFailed(var time)) => this with { UnqueuedAt = time },
        (RunState.NotQueued, RunEvent.Received) => this with { UnqueuedAt = null },
        (RunState.Pending or RunState.NotQueued, RunEvent.OutcomeFound(var outcome)) =>
            this with { Outcome = outcome, UnqueuedAt = null },
        (RunState.Ended or RunState.CalledBack, RunEvent.CallbackAttempted(var attempt)) =>
            this with { Attempts = [.. Attempts.TakeLast(AttemptsKept - 1), attempt] },
        (_, RunEvent.PublishedToModel) => this with { IsPublished = true },
        _ => this,
    };
}

/// <summary>One call to a callback URL. It has no status if the receiver did not respond.</summary>
internal sealed record CallbackAttempt(DateTimeOffset Time, double DurationMs, int? Status = null, string? Error = null)
{
    private const int Gone = 410;

    public bool IsFinal => Error is null || Status == Gone;

    public string Result => Error is null ? "delivered" : Status == Gone ? "gone" : "failed";
}
