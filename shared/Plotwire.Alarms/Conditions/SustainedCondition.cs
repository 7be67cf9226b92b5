using Plotwire.Alarms.Notices;

namespace Plotwire.Alarms.Conditions;

/// <summary>A condition that fires only once it has been true in every round for a while.</summary>
internal sealed class SustainedCondition(AlarmCondition inner, TimeSpan length, string path) : AlarmCondition
{
    public override NotifyOn Tells => inner.Tells;

    public override async Task<ConditionResult> JudgeAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var result = await inner.JudgeAsync(context, cancellation) with { Past = null };
        if (result.Standing != ConditionState.Firing)
        {
            context.Memos.Remove(path);
            return result;
        }

        context.Memos.TryAdd(path, new ConditionMemory { HeldSince = result.Since ?? context.Now });
        var since = context.Memos[path].HeldSince;
        return result with
        {
            Standing = context.Now - since >= length ? ConditionState.Firing : ConditionState.Pending,
            Since = since,
        };
    }

    public override Task<AlarmChart?> SketchAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation) =>
        inner.SketchAsync(context, start, cancellation);
}
