using System.Text.Json.Serialization;
using Plotwire.Core.Claims;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;

namespace Plotwire.Core.DeadLetters;

/// <summary>An event that a function has not handled, and how its replays have gone.</summary>
/// <param name="Workspace">Whose event it is.</param>
/// <param name="Function">Who should handle it. Null if we could not tell, and then it cannot be replayed.</param>
/// <param name="Failure">The latest reason.</param>
/// <param name="CreatedAt">When the letter first arrived.</param>
/// <param name="Event">The structured CloudEvent. Null if it is so large that it lies in the data bucket.</param>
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
        new("age", letter => PartitionOf(AllWorkspaces, letter.IsOpen), letter => IndexPosition.NewestFirst(letter.CreatedAt));

    public static CollectionIndex<DeadLetter> ByDueTime { get; } = new(
        "due",
        letter => letter.State == DeadLetterState.Waiting ? AllWorkspaces : null,
        letter => IndexPosition.OldestFirst(letter.DueAt));

    public static CollectionSchema<DeadLetter> Schema { get; } = new("letters", 1, CoreJson.Default.DeadLetter)
    {
        Indexes = [ByWorkspace, ByAge, ByDueTime],
        ExpiresAt = letter => letter.ExpiresAt,
    };

    public DeadLetterState State { get; init; }

    public DateTimeOffset DueAt { get; init; }

    /// <summary>Counted before each replay starts, so that one that kills the process still counts.</summary>
    public int Tries { get; init; }

    /// <summary>The count of <see cref="Tries"/> at which the letter is parked.</summary>
    public int MaxTries { get; init; }

    /// <summary>Held while a replay is under way.</summary>
    public Lease? Lease { get; init; }

    /// <summary>A person has asked for a replay.</summary>
    public bool IsRequested { get; init; }

    public string? JobId { get; init; }

    /// <summary>Set once the letter is closed. It stays that long so that a late copy is not stored anew.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }

    public bool IsOpen => State is DeadLetterState.Waiting or DeadLetterState.Parked;

    /// <summary>Closed letters are listed apart, since there are far more of them and they are rarely wanted.</summary>
    public static string PartitionOf(string workspace, bool isOpen) => $"{workspace} {(isOpen ? "open" : "closed")}";

    public DeadLetter WithFailure(DeliveryFailure failure) =>
        this with { Failure = failure with { Detail = Excerpt.Of(failure.Detail, 1_000) }, Lease = null };
}

internal enum DeadLetterState
{
    /// <summary>It will be replayed when it is due.</summary>
    Waiting,

    /// <summary>It stays until someone replays or discards it.</summary>
    Parked,

    Replayed,
    Discarded,
}
