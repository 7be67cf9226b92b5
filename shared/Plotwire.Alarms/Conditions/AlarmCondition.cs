using Plotwire.Alarms.Notices;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// What an alarm watches for. A new type needs a subclass and a line in <see cref="ConditionReader"/>.
/// </summary>
internal abstract class AlarmCondition
{
    public virtual NotifyOn NotifyOn => NotifyOn.Both;

    /// <exception cref="JobException">
    /// The condition refers to something that does not exist, or needs more data than is available.
    /// </exception>
    public abstract Task<ConditionResult> EvaluateAsync(EvaluationContext context, CancellationToken cancellation);

    /// <summary>Evaluates the condition, and returns an error result instead of throwing.</summary>
    public async Task<ConditionResult> TryEvaluateAsync(EvaluationContext context, CancellationToken cancellation)
    {
        try
        {
            return await EvaluateAsync(context, cancellation);
        }
        catch (JobException fault)
        {
            return new ConditionResult(ConditionState.Error, fault.Message) { Error = fault };
        }
    }

    /// <summary>
    /// Builds the chart of an incident that began at <paramref name="start"/>. Returns null if there is nothing to
    /// draw.
    /// </summary>
    public abstract Task<AlarmChart?> BuildChartAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation);
}

/// <summary>Whether a notice is sent when an incident starts, when it ends, or both.</summary>
internal enum NotifyOn
{
    Both,
    OnlyStart,
    OnlyEnd,

    /// <summary>The incident is a single event with no duration.</summary>
    Event,
}

internal enum ConditionState
{
    Ok,

    /// <summary>The condition is true, but has not been true for long enough to fire.</summary>
    Pending,

    Firing,
    NoData,

    /// <summary>The condition cannot be evaluated.</summary>
    Error,
}

/// <summary>The state of a condition, with a short summary.</summary>
internal sealed record ConditionResult(ConditionState State, string Summary)
{
    /// <summary>The supporting facts, one per line.</summary>
    public IReadOnlyList<string> Details { get; init; } = [];

    /// <summary>When this state began, if the data gives a more exact time than the clock.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>The target is slow but not down, so the severity is at most a warning.</summary>
    public bool IsDegraded { get; init; }

    /// <summary>There is no data because the monitor is disabled or deleted, so the alarm must not fire.</summary>
    public bool IsInactive { get; init; }

    /// <summary>The last firing that has ended. It may have started and ended between two rounds.</summary>
    public ConditionResult? LastFiring { get; init; }

    /// <summary>Why the condition, or a part of it, cannot be evaluated.</summary>
    public JobException? Error { get; init; }

    /// <summary>When the firing ended. It is set on the result in <see cref="LastFiring"/>.</summary>
    public DateTimeOffset? Until { get; init; }
}
