using Plotwire.Alarms.Notices;
using Plotwire.Monitoring.Series;
using Monitor = Plotwire.Monitoring.Monitors.Monitor;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// A monitor that is down or slow. It is worked out afresh from the latest results each time, so it keeps no count that
/// a restart could lose or a second instance could double.
/// </summary>
internal sealed class UptimeCondition(string monitor, UptimeRules rules, NotifyOn tells, string path) : AlarmCondition
{
    // Results beyond those that the rules count. They hold what happened since the last round.
    private const int ExtraResults = 60;
    private const int ResultsShown = 500;

    public override NotifyOn Tells => tells;

    public override async Task<ConditionResult> JudgeAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var results =
            await LatestAsync(context, Math.Max(rules.Failures, rules.Successes) + ExtraResults, cancellation);
        var streaks = OutageDetector.Of(results, rules);

        // The usual case costs no second read: so young a result is not stale, whatever the interval.
        if (streaks is { Current: null, IsWavering: false } && results is [.., var last]
            && context.Now - last.Time <= Monitor.LongestDelay)
        {
            return Up(streaks);
        }

        var known = await context.Evidence.MonitorAsync(monitor, path + "monitor", cancellation);
        if (!known.IsActive)
        {
            return new ConditionResult(ConditionState.NoData, $"{monitor} is no longer probed") { IsMoot = true };
        }

        if (results.Count == 0 || known.IsStale(results[^1].Time, context.Now))
        {
            return new ConditionResult(ConditionState.NoData, $"{monitor} has no recent results");
        }

        return streaks switch
        {
            { Current: { } outage } => Describe(outage),
            { IsWavering: true } =>
                Up(streaks) with { Standing = ConditionState.Pending, Summary = $"{monitor} is in doubt" },
            _ => Up(streaks),
        };
    }

    public override async Task<AlarmChart?> SketchAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        if (await context.Evidence.SeriesAsync(SeriesKind.Monitor, monitor, cancellation) is not { } series)
        {
            return null;
        }

        var latest = await series.LatestAsync(ExtraResults, cancellation);
        var from = new[] { latest[0].Time, start - ((context.Now - start) / 2) }.Min();
        var results = await series.ReadAsync(from, cancellation);

        // The slowest of each group stands for it, so that no spike is lost.
        var shown =
            results.Chunk((results.Count / ResultsShown) + 1).Select(group => group.MaxBy(point => point.Value)!);
        var line = new AlarmChartLine("Response time", [.. shown.Select(point => new AlarmChartMarker(point.Time, point.Value))]);
        return new AlarmChart($"Response time of {monitor}", " ms", [line])
        {
            Levels = rules.SlowMilliseconds is { } slow ? [new AlarmChartLevel("Threshold", slow)] : [],
            Troubles = [.. OutageDetector.Of(results, rules with { Failures = 1, Successes = 1 }).Ended
                .TakeLast(ExtraResults).Select(outage => (outage.Start, outage.End!.Value))],
        };
    }

    private async Task<IReadOnlyList<SeriesPoint>> LatestAsync(EvaluationContext context, int count, CancellationToken cancellation) =>
        await context.Evidence.SeriesAsync(SeriesKind.Monitor, monitor, cancellation) is { } series
            ? await series.LatestAsync(count, cancellation)
            : [];

    private ConditionResult Up(OutageDetector streaks) => new(ConditionState.Ok, $"{monitor} is up")
    {
        Since = streaks.GoodSince,
        Past = streaks.Ended is [.., var last] ? Describe(last) : null,
    };

    private ConditionResult Describe(Outage outage)
    {
        var worst = outage.Evidence;
        var cause = rules.HealthOf(worst) == MonitorHealth.Slow
            ? $"It answered in {NoticeFormat.Of(worst.Value)} ms, "
                + $"where {NoticeFormat.Of(rules.SlowMilliseconds!.Value)} ms is the limit."
            : worst.Detail ?? (worst.Status is { } status ? $"It answered with status {status}." : "The probe failed.");
        return new ConditionResult(ConditionState.Firing, $"{monitor} is {(outage.IsDown ? "down" : "degraded")}")
        {
            Since = outage.Start,
            Until = outage.End,
            IsMild = !outage.IsDown,
            Details = [cause],
        };
    }
}
