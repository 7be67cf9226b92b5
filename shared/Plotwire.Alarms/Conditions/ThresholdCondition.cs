using Plotwire.Alarms.Measures;
using Plotwire.Alarms.Notices;

namespace Plotwire.Alarms.Conditions;

/// <summary>Compares a measure over a window with a threshold.</summary>
internal sealed class ThresholdCondition(AlarmMeasure measure, TimeSpan window, ThresholdComparison comparison)
    : AlarmCondition
{
    private string Subject => measure.HasHistory ? $"{measure.Label} over {Durations.Describe(window)}" : measure.Label;

    public override async Task<ConditionResult> EvaluateAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var loaded = await measure.LoadAsync(context.Data, window, TimeSpan.Zero, cancellation);

        // A low total means little until the metric has had a whole window in which to receive points.
        var isFirstWindow = measure.HasHistory
            && context.Now - window < context.WatchingSince
            && !(loaded.FirstValueAt <= context.Now - window);
        if ((isFirstWindow && loaded.FirstValueAt is null) || loaded.At(context.Now) is not { } value)
        {
            return new ConditionResult(ConditionState.NoData, $"{Subject} has no data");
        }

        var reading = $"{Subject} is {NoticeFormat.Of(value)}{measure.Unit}";
        var mayYetGrow = isFirstWindow && measure.Accumulates && !comparison.Holds(double.MaxValue);
        return comparison.Holds(value)
            ? new ConditionResult(
                mayYetGrow ? ConditionState.Pending : ConditionState.Firing,
                $"{reading}, {comparison.Describe(measure.Unit)}")
            : new ConditionResult(ConditionState.Ok, reading);
    }

    public override async Task<AlarmChart?> BuildChartAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        var line = await RollingWindow.TraceAsync(measure, window, context.Data, start, cancellation);
        return new AlarmChart(Subject, measure.Unit, [line])
        {
            Levels = [new AlarmChartLevel("Threshold", comparison.Threshold)],
        };
    }
}
