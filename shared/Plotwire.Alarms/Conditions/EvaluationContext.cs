using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Conditions;

/// <summary>One look at one alarm: the evidence, and what its conditions noted the last time.</summary>
/// <param name="data">The workspace's data.</param>
/// <param name="watchingSince">When the alarm was made, switched on or given these conditions.</param>
/// <param name="memos">The notes, by the path of the condition that made each.</param>
internal sealed class EvaluationContext(WorkspaceData data, DateTimeOffset watchingSince, IReadOnlyDictionary<string, ConditionMemory> memos)
{
    public WorkspaceData Evidence => data;

    public DateTimeOffset Now => data.Now;

    public DateTimeOffset WatchingSince => watchingSince;

    /// <summary>A copy for the conditions to change. It is stored together with what they found.</summary>
    public SortedDictionary<string, ConditionMemory> Memos { get; } = new(memos.ToDictionary(), StringComparer.Ordinal);
}

/// <summary>What a condition must remember between rounds.</summary>
internal sealed record ConditionMemory
{
    /// <summary>Since when it has been true.</summary>
    public DateTimeOffset? HeldSince { get; init; }

    /// <summary>How far a series' events have been seen.</summary>
    public SeriesPosition? Seen { get; init; }

    /// <summary>Hashes of the kinds of event that have been seen, oldest first.</summary>
    public IReadOnlyList<string>? Kinds { get; init; }
}
