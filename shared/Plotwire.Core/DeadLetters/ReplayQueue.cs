namespace Plotwire.Core.DeadLetters;

/// <summary>
/// The waiting dead letters of one workspace for one destination. They are one range of
/// <see cref="DeadLetter.ByQueue"/>, so a reader can skip a queue without reading it.
/// </summary>
/// <param name="Workspace">The workspace that owns the letters.</param>
/// <param name="Destination">The receiver that failed, or else the function.</param>
internal sealed record ReplayQueue(string Workspace, string Destination)
{
    /// <summary>A position before each letter of this queue.</summary>
    public string Start { get; } = Ids.Of(Workspace, Destination);

    /// <summary>A position after each letter of this queue, and before the next queue.</summary>
    public string End => $"{Start}~";

    public static ReplayQueue Of(DeadLetter letter) =>
        new(letter.Workspace, letter.Failure.Destination ?? letter.Function ?? "");

    public string PositionAt(DateTimeOffset dueAt) => $"{Start} {IndexPosition.OldestFirst(dueAt)}";
}
