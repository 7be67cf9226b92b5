using Plotwire.Alarms.Notices;
using Plotwire.Monitoring.Series;
using Monitor = Plotwire.Monitoring.Monitors.Monitor;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// Fires when a monitor is down or slow. The state is computed from the latest results each time, so there is no
/// counter that a restart could lose or a second instance could increment twice.
/// </summary>
internal sealed class UptimeCondition(string monitor, UptimeRules rules, NotifyOn notifyOn, string path)
    : AlarmCondition
{
    // Extra results to read, beyond what the rules need. They cover what happened since the last round.
    private const int ExtraResults = 60;
    private const int ResultsShown = 500;

    public override NotifyOn NotifyOn => notifyOn;

    public override async Task<ConditionResult> EvaluateAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var results =
            await LatestAsync(context, Math.Max(rules.Failures, rules.Successes) + ExtraResults, cancellation);
        var detector = OutageDetector.Of(results, rules);

        // The common case does not read the monitor: a result this recent is not stale for any interval.
        if (detector is { Current: null, IsUndecided: false } && results is [.., var last]
            && context.Now - last.Time <= Monitor.MaxResultDelay)
        {
            return Up(detector);
        }

        var known = await context.Data.MonitorAsync(monitor, path + "monitor", cancellation);
        if (!known.IsActive)
        {
            return new ConditionResult(ConditionState.NoData, $"{monitor} is no longer probed") { IsInactive = true };
        }

        if (results.Count == 0 || known.IsStale(results[^1].Time, context.Now))
        {
            return new ConditionResult(ConditionState.NoData, $"{monitor} has no recent results");
        }

        return detector switch
        {
            { Current: { } outage } => Describe(outage),
            { IsUndecided: true } =>
                Up(detector) with { State = ConditionState.Pending, Summary = $"{monitor} is in doubt" },
            _ => Up(detector),
        };
    }

    public override async Task<AlarmChart?> BuildChartAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        if (await context.Data.SeriesAsync(SeriesKind.Monitor, monitor, cancellation) is not { } series)
        {
            return null;
        }

        var latest = await series.LatestAsync(ExtraResults, cancellation);
        var from = new[] { latest[0].Time, start - ((context.Now - start) / 2) }.Min();
        var results = await series.ReadAsync(from, cancellation);

        // Show the slowest result of each group, so that no spike is lost.
        var shown =
            results.Chunk((results.Count / ResultsShown) + 1).Select(group => group.MaxBy(point => point.Value)!);
        var line = new AlarmChartLine(
            "Response time", [.. shown.Select(point => new AlarmChartMarker(point.Time, point.Value))]);
        return new AlarmChart($"Response time of {monitor}", " ms", [line])
        {
            Levels = rules.SlowMilliseconds is { } slow ? [new AlarmChartLevel("Threshold", slow)] : [],
            ShadedRanges = [.. OutageDetector.Of(results, rules with { Failures = 1, Successes = 1 }).Ended
                .TakeLast(ExtraResults).Select(outage => (outage.Start, outage.End!.Value))],
        };
    }

    private async Task<IReadOnlyList<SeriesPoint>> LatestAsync(
        EvaluationContext context, int count, CancellationToken cancellation) =>
        await context.Data.SeriesAsync(SeriesKind.Monitor, monitor, cancellation) is { } series
            ? await series.LatestAsync(count, cancellation)
            : [];

    private ConditionResult Up(OutageDetector detector) => new(ConditionState.Ok, $"{monitor} is up")
    {
        Since = detector.GoodSince,
        LastFiring = detector.Ended is [.., var last] ? Describe(last) : null,
    };

    private ConditionResult Describe(Outage outage)
    {
        var worst = outage.LatestResult;
        var cause = rules.HealthOf(worst) == MonitorHealth.Slow
            ? $"It answered in {NoticeFormat.Of(worst.Value)} ms, "
                + $"where {NoticeFormat.Of(rules.SlowMilliseconds!.Value)} ms is the limit."
            : worst.Detail ?? (worst.Status is { } status ? $"It answered with status {status}." : "The probe failed.");
        return new ConditionResult(ConditionState.Firing, $"{monitor} is {(outage.IsDown ? "down" : "degraded")}")
        {
            Since = outage.Start,
            Until = outage.End,
            IsDegraded = !outage.IsDown,
            Details = [cause],
        };
    }
}
