using Plotwire.Alarms.Notices;
using Plotwire.Core.Jobs;

namespace Plotwire.Alarms.Conditions;

/// <summary>What an alarm watches for. A new sort is a subclass and a line in <see cref="ConditionReader"/>.</summary>
internal abstract class AlarmCondition
{
    public virtual NotifyOn Tells => NotifyOn.Both;

    /// <exception cref="JobException">
    /// It names what is not there, or asks more than its data can give.
    /// </exception>
    public abstract Task<ConditionResult> JudgeAsync(EvaluationContext context, CancellationToken cancellation);

    /// <summary>The same, with what would be thrown as a finding.</summary>
    public async Task<ConditionResult> TryJudgeAsync(EvaluationContext context, CancellationToken cancellation)
    {
        try
        {
            return await JudgeAsync(context, cancellation);
        }
        catch (JobException fault)
        {
            return new ConditionResult(ConditionState.Error, fault.Message) { Fault = fault };
        }
    }

    /// <summary>
    /// What to draw of an incident that began at <paramref name="start"/>, or null if there is nothing.
    /// </summary>
    public abstract Task<AlarmChart?> SketchAsync(EvaluationContext context, DateTimeOffset start, CancellationToken cancellation);
}

/// <summary>Which ends of an incident people are told of.</summary>
internal enum NotifyOn
{
    Both,
    OnlyStart,
    OnlyEnd,

    /// <summary>It has no length: it happens, and is over.</summary>
    Moment,
}

internal enum ConditionState
{
    Ok,

    /// <summary>It is true, but not yet for long enough.</summary>
    Pending,

    Firing,
    NoData,

    /// <summary>It cannot be judged.</summary>
    Error,
}

/// <summary>How a condition stands, and the same in a few words.</summary>
internal sealed record ConditionResult(ConditionState Standing, string Summary)
{
    /// <summary>The evidence, a line for each piece.</summary>
    public IReadOnlyList<string> Details { get; init; } = [];

    /// <summary>When it came to stand so, where the data tells that better than the clock.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>Slow, and not down: it is no more than a warning.</summary>
    public bool IsMild { get; init; }

    /// <summary>It has no data because its monitor is switched off, so there is nothing left to fire about.</summary>
    public bool IsMoot { get; init; }

    /// <summary>The last time that it fired, if that is over. It may have come and gone between two rounds.</summary>
    public ConditionResult? Past { get; init; }

    /// <summary>Why it, or a part of it, cannot be judged.</summary>
    public JobException? Fault { get; init; }

    /// <summary>Where that past firing ended.</summary>
    public DateTimeOffset? Until { get; init; }
}
