using Plotwire.Alarms.Measures;
using Plotwire.Alarms.Notices;
using Plotwire.Core.Configuration;

namespace Plotwire.Alarms.Conditions;

/// <summary>A measure over a window, against a threshold.</summary>
internal sealed class ThresholdCondition(AlarmMeasure measure, TimeSpan window, ThresholdComparison comparison) : AlarmCondition
{
    private string Subject => measure.HasPast ? $"{measure.Label} over {Durations.Describe(window)}" : measure.Label;

    public override async Task<ConditionResult> JudgeAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var loaded = await measure.LoadAsync(context.Evidence, window, TimeSpan.Zero, cancellation);

        // Too few means little until there has been a whole window in which to post.
        var isYoung = measure.HasPast
            && context.Now - window < context.WatchingSince
            && !(loaded.Begins <= context.Now - window);
        if ((isYoung && loaded.Begins is null) || loaded.At(context.Now) is not { } value)
        {
            return new ConditionResult(ConditionState.NoData, $"{Subject} has no data");
        }

        var reading = $"{Subject} is {NoticeFormat.Of(value)}{measure.Unit}";
        var mayYetGrow = isYoung && measure.Accumulates && !comparison.Holds(double.MaxValue);
        return comparison.Holds(value)
            ? new ConditionResult(
                mayYetGrow ? ConditionState.Pending : ConditionState.Firing, $"{reading}, {comparison.Describe(measure.Unit)}")
            : new ConditionResult(ConditionState.Ok, reading);
    }

    public override async Task<AlarmChart?> SketchAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        var line = await RollingWindow.TraceAsync(measure, window, context.Evidence, start, cancellation);
        return new AlarmChart(Subject, measure.Unit, [line]) { Levels = [new AlarmChartLevel("Threshold", comparison.Threshold)] };
    }
}
