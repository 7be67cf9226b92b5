using Plotwire.Alarms.Measures;
using Plotwire.Alarms.Notices;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// Fires when an error budget is spent too fast. The long window of a pair shows that the problem is significant, and
/// the short window shows that it is still happening.
/// </summary>
/// <param name="failures">The fraction that fails, from 0 to 1.</param>
/// <param name="name">The name of the monitor or ratio, for messages.</param>
/// <param name="objective">The percentage that should succeed.</param>
/// <param name="pairs">The window pairs. The condition fires if any pair fires.</param>
internal sealed class BurnRateCondition(
    AlarmMeasure failures, string name, double objective, IReadOnlyList<BurnRateWindows> pairs)
    : AlarmCondition
{
    /// <summary>These fire when 2% of a 30-day budget is spent in one hour, or 5% in six hours.</summary>
    public static IReadOnlyList<BurnRateWindows> DefaultPairs { get; } =
    [
        new(TimeSpan.FromHours(1), TimeSpan.FromMinutes(5), 14.4),
        new(TimeSpan.FromHours(6), TimeSpan.FromMinutes(30), 6),
    ];

    private double Budget => (100 - objective) / 100;

    public override async Task<ConditionResult> EvaluateAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var (pair, longRate, shortRate) = await WorstAsync(context, cancellation);
        if (longRate is not { } rate)
        {
            return new ConditionResult(ConditionState.NoData, $"{name} has no data");
        }

        var reading = $"{name} spends its error budget at {NoticeFormat.Of(rate)} times the sustainable rate";
        return rate >= pair.Rate && shortRate >= pair.Rate
            ? new ConditionResult(ConditionState.Firing, reading)
            {
                Details =
                [
                    $"{NoticeFormat.Of(rate * Budget * 100)}% failed over {Durations.Describe(pair.Long)}, and "
                    + $"{NoticeFormat.Of(shortRate.Value * Budget * 100)}% over {Durations.Describe(pair.Short)}.",
                    FormattableString.Invariant($"The objective is {objective}%."),
                ],
            }
            : new ConditionResult(ConditionState.Ok, $"{name} has stopped burning its error budget");
    }

    public override async Task<AlarmChart?> BuildChartAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        var (pair, _, _) = await WorstAsync(context, cancellation);
        async Task<AlarmChartLine> TraceAsync(TimeSpan window, TimeSpan lookback)
        {
            var loaded = await failures.LoadAsync(context.Data, window, lookback, cancellation);
            var rates = loaded with { At = end => loaded.At(end) / Budget };
            return RollingWindow.Trace($"Over {Durations.Describe(window)}", rates, context.Now, lookback);
        }

        var lines = await RollingWindow.WithinRetentionAsync(
            RollingWindow.LookbackFor(pair.Long, context.Data, start),
            lookback => Task.WhenAll(TraceAsync(pair.Long, lookback), TraceAsync(pair.Short, lookback)));
        return new AlarmChart($"Burn rate of {name}", "×", lines)
        {
            Levels = [new AlarmChartLevel("Threshold", pair.Rate)],
        };
    }

    /// <summary>The first pair that fires, or else the pair that is closest to firing.</summary>
    private async Task<(BurnRateWindows Pair, double? Long, double? Short)> WorstAsync(
        EvaluationContext context, CancellationToken cancellation)
    {
        async Task<double?> RateAsync(TimeSpan window) =>
            (await failures.LoadAsync(context.Data, window, TimeSpan.Zero, cancellation)).At(context.Now) / Budget;

        var rates = new List<(BurnRateWindows Pair, double? Long, double? Short)>();
        foreach (var pair in pairs)
        {
            rates.Add((pair, await RateAsync(pair.Long), await RateAsync(pair.Short)));
        }

        return rates.MaxBy(rate => Math.Min(1, Math.Min(rate.Long ?? -1, rate.Short ?? 0) / rate.Pair.Rate));
    }
}

/// <summary>Two windows, and how many times the sustainable rate both must reach.</summary>
internal sealed record BurnRateWindows(TimeSpan Long, TimeSpan Short, double Rate);
