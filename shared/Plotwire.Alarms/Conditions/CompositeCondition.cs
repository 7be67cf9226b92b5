using Plotwire.Alarms.Notices;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// Combines conditions with <c>all_of</c> or <c>any_of</c>. A part that has no data, or cannot be evaluated, does not
/// affect the result if the other parts are enough to decide it.
/// </summary>
internal sealed class CompositeCondition(IReadOnlyList<AlarmCondition> parts, bool needsAll, string path)
    : AlarmCondition
{
    // The combined state is the first state in this list that any part has.
    private readonly ConditionState[] _precedence = needsAll
        ? [ConditionState.Ok, ConditionState.Error, ConditionState.NoData, ConditionState.Pending,
            ConditionState.Firing]
        : [ConditionState.Firing, ConditionState.Pending, ConditionState.Error, ConditionState.NoData,
            ConditionState.Ok];

    public override async Task<ConditionResult> EvaluateAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var results = await EvaluateEachAsync(context, cancellation);
        var relevant = needsAll ? results : WithoutIdleParts(results, context);
        var state = _precedence.First(candidate => relevant.Exists(result => result.State == candidate));
        var deciding = relevant.FindAll(result => result.State == state);
        var times = deciding.Select(result => result.Since ?? context.Now);
        return new ConditionResult(state, string.Join("; ", deciding.Select(result => result.Summary)))
        {
            Details = [.. deciding.SelectMany(result => result.Details)],
            Since = state == _precedence[0] ? times.Min() : times.Max(),
            IsDegraded = deciding.TrueForAll(result => result.IsDegraded),
            IsInactive = needsAll
                ? deciding.Exists(part => part.IsInactive)
                : deciding.TrueForAll(part => part.IsInactive),
            LastFiring = needsAll ? null : results.Select(result => result.LastFiring).MaxBy(past => past?.Since),
            Error = results.Find(result => result.Error is not null)?.Error,
        };
    }

    /// <summary>Draws the first part that fires or, when none does, the first that has data.</summary>
    public override async Task<AlarmChart?> BuildChartAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        var shown = (await EvaluateEachAsync(context, cancellation)).Index()
            .MaxBy(
                part => (
                    part.Item.State == ConditionState.Firing,
                    part.Item.State is ConditionState.Ok or ConditionState.Pending));
        return await parts[shown.Index].BuildChartAsync(context, start, cancellation);
    }

    /// <summary>
    /// Removes the parts whose state is unknown and whose last known state was not firing. An idle metric must not keep
    /// an incident open that it did not cause.
    /// </summary>
    private List<ConditionResult> WithoutIdleParts(List<ConditionResult> results, EvaluationContext context)
    {
        var relevant = new List<ConditionResult>();
        foreach (var (index, result) in results.Index())
        {
            var partPath = FormattableString.Invariant($"{path}[{index}]");
            if (result.State == ConditionState.Firing)
            {
                context.Memories.TryAdd(partPath, new ConditionMemory { TrueSince = context.Now });
            }
            else if (result.State == ConditionState.Ok || result.IsInactive)
            {
                context.Memories.Remove(partPath);
            }

            if (result.State is not (ConditionState.NoData or ConditionState.Error)
                || context.Memories.ContainsKey(partPath))
            {
                relevant.Add(result);
            }
        }

        return relevant.Count > 0 ? relevant : results;
    }

    // There is no short-circuit, because each part may need to update its memory.
    private async Task<List<ConditionResult>> EvaluateEachAsync(
        EvaluationContext context, CancellationToken cancellation)
    {
        var results = new List<ConditionResult>();
        foreach (var part in parts)
        {
            results.Add(await part.TryEvaluateAsync(context, cancellation));
        }

        return results;
    }
}
