using Plotwire.Alarms.Measures;
using Plotwire.Alarms.Notices;
using Plotwire.Core.Configuration;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// A measure that strays from what it was in earlier windows. The usual value is their median, and their spread comes
/// from the median distance to it, so that an anomaly does not become the baseline while it lasts.
/// </summary>
/// <param name="measure">What is measured.</param>
/// <param name="window">Over how long.</param>
/// <param name="step">How far apart the earlier windows are: one window, or a season.</param>
/// <param name="steps">How many of them there are.</param>
/// <param name="tolerance">How far it may stray.</param>
internal sealed class AnomalyCondition(AlarmMeasure measure, TimeSpan window, TimeSpan step, int steps, AnomalyTolerance tolerance)
    : AlarmCondition
{
    // Makes the median distance of normally distributed values their standard deviation.
    private const double NormalScale = 1.4826;

    private string Subject => $"{measure.Label} over {Durations.Describe(window)}";

    public override async Task<ConditionResult> JudgeAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var loaded = await measure.LoadAsync(context.Evidence, window, step * steps, cancellation);
        if (loaded.At(context.Now) is not { } value || BandOf(loaded, context.Now) is not var (usual, low, high))
        {
            return new ConditionResult(ConditionState.NoData, $"{Subject} has too little data for a baseline");
        }

        var reading = $"{Subject} is {NoticeFormat.Of(value)}{measure.Unit}";
        return value > high || value < low
            ? new ConditionResult(ConditionState.Firing, $"{reading}, where {NoticeFormat.Of(usual)}{measure.Unit} is usual")
            : new ConditionResult(ConditionState.Ok, reading);
    }

    public override async Task<AlarmChart?> SketchAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        var band = BandOf(await measure.LoadAsync(context.Evidence, window, step * steps, cancellation), context.Now);
        var line = await RollingWindow.TraceAsync(measure, window, context.Evidence, start, cancellation);
        AlarmChartLevel[] levels = band is var (_, low, high) ? [new("Upper limit", high), new("Lower limit", low)] : [];
        return new AlarmChart(Subject, measure.Unit, [line]) { Levels = [.. levels.Where(l => double.IsFinite(l.Value))] };
    }

    private static double SpreadOf(double[] values, double usual)
    {
        var distances = Array.ConvertAll(values, value => Math.Abs(value - usual));
        var spread = WindowAggregate.Quantile(distances, 0.5) * NormalScale;

        // Where most windows are alike, as with a count that is mostly 0, the median distance says nothing.
        return spread > 0 ? spread : Math.Sqrt(distances.Average(distance => distance * distance));
    }

    private (double Usual, double Low, double High)? BandOf(LoadedMeasure loaded, DateTimeOffset now)
    {
        double[] earlier =
        [
            .. Enumerable.Range(1, steps)
                .Select(back => now - (step * back))
                .Where(end => end - window >= loaded.Begins)
                .Select(loaded.At)
                .OfType<double>(),
        ];
        if (earlier.Length < tolerance.LeastWindows)
        {
            return null;
        }

        var usual = WindowAggregate.Quantile(earlier, 0.5);
        var leeway = tolerance.Percent is { } percent
            ? Math.Abs(usual) * percent / 100
            : SpreadOf(earlier, usual) * tolerance.Deviations;
        return (
            usual,
            tolerance.Direction == AnomalyDirection.Above ? double.NegativeInfinity : usual - leeway,
            tolerance.Direction == AnomalyDirection.Below ? double.PositiveInfinity : usual + leeway);
    }
}

/// <summary>A percentage of the usual value or, without one, a number of standard deviations.</summary>
internal sealed record AnomalyTolerance(double? Percent, double Deviations, AnomalyDirection Direction)
{
    public int LeastWindows => Percent is null ? 5 : 1;
}

internal enum AnomalyDirection
{
    Both,
    Above,
    Below,
}
