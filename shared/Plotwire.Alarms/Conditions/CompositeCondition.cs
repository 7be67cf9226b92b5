using Plotwire.Alarms.Notices;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// All of several conditions, or any of them. One that has no data, or cannot be judged, hinders nothing that the
/// others can settle.
/// </summary>
internal sealed class CompositeCondition(IReadOnlyList<AlarmCondition> parts, bool needsAll, string path) : AlarmCondition
{
    // The first of these that any part has is the standing of the whole.
    private readonly ConditionState[] _precedence = needsAll
        ? [ConditionState.Ok, ConditionState.Error, ConditionState.NoData, ConditionState.Pending, ConditionState.Firing]
        : [ConditionState.Firing, ConditionState.Pending, ConditionState.Error, ConditionState.NoData, ConditionState.Ok];

    public override async Task<ConditionResult> JudgeAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var findings = await JudgeEachAsync(context, cancellation);
        var heeded = needsAll ? findings : WithoutBystanders(findings, context);
        var standing = _precedence.First(candidate => heeded.Exists(finding => finding.Standing == candidate));
        var deciding = heeded.FindAll(finding => finding.Standing == standing);
        var times = deciding.Select(finding => finding.Since ?? context.Now);
        return new ConditionResult(standing, string.Join("; ", deciding.Select(finding => finding.Summary)))
        {
            Details = [.. deciding.SelectMany(finding => finding.Details)],
            Since = standing == _precedence[0] ? times.Min() : times.Max(),
            IsMild = deciding.TrueForAll(finding => finding.IsMild),
            IsMoot = needsAll ? deciding.Exists(part => part.IsMoot) : deciding.TrueForAll(part => part.IsMoot),
            Past = needsAll ? null : findings.Select(finding => finding.Past).MaxBy(past => past?.Since),
            Fault = findings.Find(finding => finding.Fault is not null)?.Fault,
        };
    }

    /// <summary>Draws the first part that fires or, when none does, the first that has data.</summary>
    public override async Task<AlarmChart?> SketchAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        var shown = (await JudgeEachAsync(context, cancellation)).Index()
            .MaxBy(
                part => (part.Item.Standing == ConditionState.Firing, part.Item.Standing is ConditionState.Ok or ConditionState.Pending));
        return await parts[shown.Index].SketchAsync(context, start, cancellation);
    }

    /// <summary>
    /// Leaves out the parts that are unknown and were not firing when they were last known. An idle metric must not
    /// keep open an incident that it had no part in.
    /// </summary>
    private List<ConditionResult> WithoutBystanders(List<ConditionResult> findings, EvaluationContext context)
    {
        var heeded = new List<ConditionResult>();
        foreach (var (index, finding) in findings.Index())
        {
            var place = FormattableString.Invariant($"{path}[{index}]");
            if (finding.Standing == ConditionState.Firing)
            {
                context.Memos.TryAdd(place, new ConditionMemory { HeldSince = context.Now });
            }
            else if (finding.Standing == ConditionState.Ok || finding.IsMoot)
            {
                context.Memos.Remove(place);
            }

            if (finding.Standing is not (ConditionState.NoData or ConditionState.Error) || context.Memos.ContainsKey(place))
            {
                heeded.Add(finding);
            }
        }

        return heeded.Count > 0 ? heeded : findings;
    }

    // Every part is judged, whatever the others say, since each may have something to remember.
    private async Task<List<ConditionResult>> JudgeEachAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var findings = new List<ConditionResult>();
        foreach (var part in parts)
        {
            findings.Add(await part.TryJudgeAsync(context, cancellation));
        }

        return findings;
    }
}
