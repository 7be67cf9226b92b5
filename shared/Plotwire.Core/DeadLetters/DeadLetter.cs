using System.Text.Json.Serialization;
using Plotwire.Core.Claims;

namespace Plotwire.Core.DeadLetters;

/// <summary>An event that a function failed to handle, and the state of its replays.</summary>
/// <param name="Workspace">The workspace that owns the event.</param>
/// <param name="Function">The target function. Null if unknown, and then no replay is possible.</param>
/// <param name="Failure">The latest reason.</param>
/// <param name="CreatedAt">When the dead letter was first stored.</param>
/// <param name="Event">The structured CloudEvent. Null for a large event, which is in the data bucket.</param>
internal sealed record DeadLetter(
    string Workspace,
    string? Function,
    [property: JsonPropertyName("setback")] DeliveryFailure Failure,
    DateTimeOffset CreatedAt,
    string? Event = null)
{
    /// <summary>The one partition of the indexes that span workspaces.</summary>
    public const string AllWorkspaces = "*";

    public static CollectionIndex<DeadLetter> ByWorkspace { get; } =
        new(
            "workspace",
            letter => PartitionOf(letter.Workspace, letter.IsOpen),
            letter => IndexPosition.NewestFirst(letter.CreatedAt));

    public static CollectionIndex<DeadLetter> ByAge { get; } =
        new(
            "age",
            letter => PartitionOf(AllWorkspaces, letter.IsOpen),
            letter => IndexPosition.NewestFirst(letter.CreatedAt));

    /// <summary>The waiting letters, grouped by <see cref="ReplayQueue"/> and then ordered by due time.</summary>
    public static CollectionIndex<DeadLetter> ByQueue { get; } = new(
        "queue",
        letter => letter.State == DeadLetterState.Waiting ? AllWorkspaces : null,
        letter => ReplayQueue.Of(letter).PositionAt(letter.DueAt));

    /// <summary>The first release listed waiting letters here. Writing a letter removes it from here.</summary>
    public static CollectionIndex<DeadLetter> FirstReleaseIndex { get; } =
        new("due", _ => null, letter => IndexPosition.OldestFirst(letter.DueAt));

    public static CollectionSchema<DeadLetter> Schema { get; } = new("letters", 1, CoreJson.Default.DeadLetter)
    {
        Indexes = [ByWorkspace, ByAge, ByQueue, FirstReleaseIndex],
        ExpiresAt = letter => letter.ExpiresAt,
    };

    public DeadLetterState State { get; init; }

    public DateTimeOffset DueAt { get; init; }

    /// <summary>Incremented before each replay, so that a replay that crashes the process is counted.</summary>
    public int Tries { get; init; }

    /// <summary>The count of <see cref="Tries"/> at which the letter is parked.</summary>
    public int MaxTries { get; init; }

    /// <summary>Held while a replay is under way.</summary>
    public Lease? Lease { get; init; }

    /// <summary>A person has asked for a replay.</summary>
    public bool IsRequested { get; init; }

    public string? JobId { get; init; }

    /// <summary>Set on closing. The record is kept until then, so that a late duplicate is not stored again.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }

    public bool IsOpen => State is DeadLetterState.Waiting or DeadLetterState.Parked;

    /// <summary>Closed dead letters have their own partition, because they are many and rarely listed.</summary>
    public static string PartitionOf(string workspace, bool isOpen) => $"{workspace} {(isOpen ? "open" : "closed")}";

    public DeadLetter WithFailure(DeliveryFailure failure) =>
        this with { Failure = failure with { Detail = Excerpt.Of(failure.Detail, 1_000) }, Lease = null };
}

internal enum DeadLetterState
{
    /// <summary>It will be replayed when it is due.</summary>
    Waiting,

    /// <summary>No replay is scheduled. The dead letter waits for a person to replay or discard it.</summary>
    Parked,

    Replayed,
    Discarded,
}
