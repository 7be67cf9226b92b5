using Plotwire.Alarms.Notices;

namespace Plotwire.Alarms.Conditions;

/// <summary>A condition that fires only once it has been true in every round for a while.</summary>
internal sealed class SustainedCondition(AlarmCondition inner, TimeSpan length, string path) : AlarmCondition
{
    public override NotifyOn NotifyOn => inner.NotifyOn;

    public override async Task<ConditionResult> EvaluateAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var result = await inner.EvaluateAsync(context, cancellation) with { LastFiring = null };
        if (result.State != ConditionState.Firing)
        {
            context.Memories.Remove(path);
            return result;
        }

        context.Memories.TryAdd(path, new ConditionMemory { TrueSince = result.Since ?? context.Now });
        var since = context.Memories[path].TrueSince;
        return result with
        {
            State = context.Now - since >= length ? ConditionState.Firing : ConditionState.Pending,
            Since = since,
        };
    }

    public override Task<AlarmChart?> BuildChartAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation) =>
        inner.BuildChartAsync(context, start, cancellation);
}
