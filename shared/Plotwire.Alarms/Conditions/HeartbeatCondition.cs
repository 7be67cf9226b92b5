using Plotwire.Alarms.Measures;
using Plotwire.Alarms.Notices;
using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Conditions;

/// <summary>Fires when a metric has stopped reporting, or has never reported.</summary>
internal sealed class HeartbeatCondition(string metric, TimeSpan timeout) : AlarmCondition
{
    private const int ReportsShown = 100;

    public override async Task<ConditionResult> EvaluateAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var last = (await context.Data.SeriesAsync(SeriesKind.Metric, metric, cancellation))?.Latest;
        var due = (last ?? context.WatchingSince) + timeout;
        if (context.Now <= due)
        {
            return last is null
                ? new ConditionResult(ConditionState.NoData, $"{metric} has not reported yet")
                : new ConditionResult(ConditionState.Ok, $"{metric} is reporting") { Since = last };
        }

        return new ConditionResult(
            ConditionState.Firing, $"{metric} has not reported for more than {Durations.Describe(timeout)}")
        {
            Since = due,
            Details = [last is null ? "It has never reported." : $"It last reported at {NoticeFormat.Of(last.Value)}."],
        };
    }

    /// <summary>Charts the time since the last report: a sawtooth line that drops to 0 at each report.</summary>
    public override async Task<AlarmChart?> BuildChartAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        var series = await context.Data.SeriesAsync(SeriesKind.Metric, metric, cancellation);
        var beats = series is null ? [] : await series.LatestAsync(ReportsShown, cancellation);
        var from = context.Now - RollingWindow.LookbackFor(timeout, context.Data, start);
        var (unit, symbol) = timeout.TotalMinutes switch
        {
            < 3 => (TimeSpan.FromSeconds(1), " s"),
            < 180 => (TimeSpan.FromMinutes(1), " min"),
            _ => (TimeSpan.FromHours(1), " h"),
        };

        var times = beats.Select(beat => beat.Time).Where(time => time < context.Now).Distinct().ToList();
        times = [.. times.Skip(times.FindLastIndex(time => time < from)).DefaultIfEmpty(context.WatchingSince)];
        var points = times.Zip([.. times.Skip(1), context.Now]).SelectMany(gap => (AlarmChartMarker[])
        [
            new(gap.First.AddMilliseconds(1), 0),
            new(gap.Second, (gap.Second - gap.First) / unit),
        ]);
        return new AlarmChart($"Time since {metric} reported", symbol, [new AlarmChartLine("Silence", [.. points])])
        {
            Levels = [new AlarmChartLevel("Threshold", timeout / unit)],
        };
    }
}
