using System.Text.Json.Serialization;
using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Conditions;

/// <summary>The inputs of one evaluation: the data, and what the conditions stored in the last round.</summary>
/// <param name="data">The workspace's data.</param>
/// <param name="watchingSince">When the alarm was created, enabled or given these conditions.</param>
/// <param name="memories">What each condition stored, by the condition's path.</param>
internal sealed class EvaluationContext(
    AlarmDataCache data, DateTimeOffset watchingSince, IReadOnlyDictionary<string, ConditionMemory> memories)
{
    public AlarmDataCache Data => data;

    public DateTimeOffset Now => data.Now;

    public DateTimeOffset WatchingSince => watchingSince;

    /// <summary>A copy that the conditions may change. It is stored together with their result.</summary>
    public SortedDictionary<string, ConditionMemory> Memories { get; } =
        new(memories.ToDictionary(), StringComparer.Ordinal);
}

/// <summary>What a condition must remember between rounds.</summary>
internal sealed record ConditionMemory
{
    /// <summary>When the condition became true.</summary>
    [JsonPropertyName("held_since")]
    public DateTimeOffset? TrueSince { get; init; }

    /// <summary>The position up to which the events of the series were processed.</summary>
    public SeriesPosition? Seen { get; init; }

    /// <summary>Hashes of the kinds of event that have been seen, oldest first.</summary>
    public IReadOnlyList<string>? Kinds { get; init; }
}
