using Plotwire.Alarms.Measures;
using Plotwire.Alarms.Notices;
using Plotwire.Core.Configuration;
using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Conditions;

/// <summary>A heartbeat that has stopped, or has never started.</summary>
internal sealed class HeartbeatCondition(string metric, TimeSpan patience) : AlarmCondition
{
    private const int BeatsShown = 100;

    public override async Task<ConditionResult> JudgeAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var last = (await context.Evidence.SeriesAsync(SeriesKind.Metric, metric, cancellation))?.Latest;
        var due = (last ?? context.WatchingSince) + patience;
        if (context.Now <= due)
        {
            return last is null
                ? new ConditionResult(ConditionState.NoData, $"{metric} has not reported yet")
                : new ConditionResult(ConditionState.Ok, $"{metric} is reporting") { Since = last };
        }

        return new ConditionResult(ConditionState.Firing, $"{metric} has not reported for more than {Durations.Describe(patience)}")
        {
            Since = due,
            Details = [last is null ? "It has never reported." : $"It last reported at {NoticeFormat.Of(last.Value)}."],
        };
    }

    /// <summary>The length of the silence: a saw whose last tooth has not ended.</summary>
    public override async Task<AlarmChart?> SketchAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        var series = await context.Evidence.SeriesAsync(SeriesKind.Metric, metric, cancellation);
        var beats = series is null ? [] : await series.LatestAsync(BeatsShown, cancellation);
        var from = context.Now - RollingWindow.ReachFor(patience, context.Evidence, start);
        var (unit, symbol) = patience.TotalMinutes switch
        {
            < 3 => (TimeSpan.FromSeconds(1), " s"),
            < 180 => (TimeSpan.FromMinutes(1), " min"),
            _ => (TimeSpan.FromHours(1), " h"),
        };

        var times = beats.Select(beat => beat.Time).Where(time => time < context.Now).Distinct().ToList();
        times = [.. times.Skip(times.FindLastIndex(time => time < from)).DefaultIfEmpty(context.WatchingSince)];
        var teeth = times.Zip([.. times.Skip(1), context.Now]).SelectMany(gap => (AlarmChartMarker[])
        [
            new(gap.First.AddMilliseconds(1), 0),
            new(gap.Second, (gap.Second - gap.First) / unit),
        ]);
        return new AlarmChart($"Time since {metric} reported", symbol, [new AlarmChartLine("Silence", [.. teeth])])
        {
            Levels = [new AlarmChartLevel("Threshold", patience / unit)],
        };
    }
}
