using Plotwire.Alarms.Measures;
using Plotwire.Alarms.Notices;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// Fires when a measure deviates from its values in earlier windows. The baseline is their median and the spread is
/// their median absolute deviation, so that a lasting anomaly does not become the baseline.
/// </summary>
/// <param name="measure">What is measured.</param>
/// <param name="window">The length of each window.</param>
/// <param name="step">How far apart the earlier windows are: one window, or a season.</param>
/// <param name="steps">The number of earlier windows.</param>
/// <param name="tolerance">How far the value may deviate from the baseline.</param>
internal sealed class AnomalyCondition(
    AlarmMeasure measure, TimeSpan window, TimeSpan step, int steps, AnomalyTolerance tolerance)
    : AlarmCondition
{
    // Converts the median absolute deviation of normally distributed values to their standard deviation.
    private const double NormalScale = 1.4826;

    private string Subject => $"{measure.Label} over {Durations.Describe(window)}";

    public override async Task<ConditionResult> EvaluateAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var loaded = await measure.LoadAsync(context.Data, window, step * steps, cancellation);
        if (loaded.At(context.Now) is not { } value || BandOf(loaded, context.Now) is not var (baseline, low, high))
        {
            return new ConditionResult(ConditionState.NoData, $"{Subject} has too little data for a baseline");
        }

        var reading = $"{Subject} is {NoticeFormat.Of(value)}{measure.Unit}";
        return value > high || value < low
            ? new ConditionResult(
                ConditionState.Firing, $"{reading}, where {NoticeFormat.Of(baseline)}{measure.Unit} is usual")
            : new ConditionResult(ConditionState.Ok, reading);
    }

    public override async Task<AlarmChart?> BuildChartAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        var band = BandOf(await measure.LoadAsync(context.Data, window, step * steps, cancellation), context.Now);
        var line = await RollingWindow.TraceAsync(measure, window, context.Data, start, cancellation);
        AlarmChartLevel[] levels =
            band is var (_, low, high) ? [new("Upper limit", high), new("Lower limit", low)] : [];
        return new AlarmChart(Subject, measure.Unit, [line])
        {
            Levels = [.. levels.Where(l => double.IsFinite(l.Value))],
        };
    }

    private static double SpreadOf(double[] values, double baseline)
    {
        var distances = Array.ConvertAll(values, value => Math.Abs(value - baseline));
        var spread = WindowAggregate.Quantile(distances, 0.5) * NormalScale;

        // If most windows are equal, such as a count that is mostly 0, the median deviation is 0 and so is useless.
        return spread > 0 ? spread : Math.Sqrt(distances.Average(distance => distance * distance));
    }

    private (double Baseline, double Low, double High)? BandOf(LoadedMeasure loaded, DateTimeOffset now)
    {
        double[] earlier =
        [
            .. Enumerable.Range(1, steps)
                .Select(back => now - (step * back))
                .Where(end => end - window >= loaded.FirstValueAt)
                .Select(loaded.At)
                .OfType<double>(),
        ];
        if (earlier.Length < tolerance.MinWindows)
        {
            return null;
        }

        var baseline = WindowAggregate.Quantile(earlier, 0.5);
        var margin = tolerance.Percent is { } percent
            ? Math.Abs(baseline) * percent / 100
            : SpreadOf(earlier, baseline) * tolerance.Deviations;
        return (
            baseline,
            tolerance.Direction == AnomalyDirection.Above ? double.NegativeInfinity : baseline - margin,
            tolerance.Direction == AnomalyDirection.Below ? double.PositiveInfinity : baseline + margin);
    }
}

/// <summary>A percentage of the baseline or, if that is null, a number of standard deviations.</summary>
internal sealed record AnomalyTolerance(double? Percent, double Deviations, AnomalyDirection Direction)
{
    public int MinWindows => Percent is null ? 5 : 1;
}

internal enum AnomalyDirection
{
    Both,
    Above,
    Below,
}
