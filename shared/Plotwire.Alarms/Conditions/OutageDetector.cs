using System.Globalization;
using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Conditions;

/// <summary>Finds outages in a monitor's results. A run of bad results starts one, and a good run ends it.</summary>
internal sealed class OutageDetector
{
    private readonly List<Outage> _ended = [];
    private readonly UptimeRules _rules;
    private (int Count, DateTimeOffset Start) _good;
    private (int Count, DateTimeOffset Start) _bad;
    private int _failures;
    private bool _hasRecovered;

    private OutageDetector(UptimeRules rules) => _rules = rules;

    /// <summary>The outage that is going on.</summary>
    public Outage? Current { get; private set; }

    public IReadOnlyList<Outage> Ended => _ended;

    /// <summary>
    /// True if the monitor is not down but not clearly up: the last result is bad, or no run of good results is long
    /// enough to end an outage that may have begun before these results.
    /// </summary>
    public bool IsUndecided => _bad.Count > 0 || !_hasRecovered;

    public DateTimeOffset? GoodSince => _ended is [.., var last] ? last.End : _good.Count > 0 ? _good.Start : null;

    public static OutageDetector Of(IEnumerable<SeriesPoint> results, UptimeRules rules)
    {
        var detector = new OutageDetector(rules);
        foreach (var result in results)
        {
            detector.Add(result, rules.HealthOf(result));
        }

        return detector;
    }

    private static (int, DateTimeOffset) Extend((int Count, DateTimeOffset Start) run, SeriesPoint result) =>
        (run.Count + 1, run.Count == 0 ? result.Time : run.Start);

    private void Add(SeriesPoint result, MonitorHealth health)
    {
        if (health == MonitorHealth.Good)
        {
            AddGood(result);
        }
        else if (health == MonitorHealth.Slow || _rules.WatchesDown)
        {
            AddBad(result, health);
        }
    }

    private void AddGood(SeriesPoint result)
    {
        (_good, _bad, _failures) = (Extend(_good, result), default, 0);
        if (_good.Count < _rules.Successes)
        {
            return;
        }

        _hasRecovered = true;
        if (Current is not null)
        {
            _ended.Add(Current with { End = _good.Start });
            Current = null;
        }
    }

    private void AddBad(SeriesPoint result, MonitorHealth health)
    {
        (_good, _bad, _failures) = (default, Extend(_bad, result), health == MonitorHealth.Down ? _failures + 1 : 0);
        if (Current is null && _bad.Count < _rules.Failures)
        {
            return;
        }

        // Once an outage is down, a slow result does not make it degraded or replace the failed result it reports.
        var isDown = Current?.IsDown == true || _failures >= _rules.Failures;
        var evidence = Current is { IsDown: true } && health == MonitorHealth.Slow ? Current.LatestResult : result;
        Current = new Outage(Current?.Start ?? _bad.Start, isDown, evidence);
    }
}

/// <summary>An outage, or a time of slowness, with the latest result that shows it.</summary>
internal sealed record Outage(DateTimeOffset Start, bool IsDown, SeriesPoint LatestResult, DateTimeOffset? End = null);

/// <param name="Failures">The bad results in a row that start an outage.</param>
/// <param name="Successes">The good results in a row that end an outage.</param>
/// <param name="WatchesDown">False if only slowness counts. A failed probe is then ignored.</param>
/// <param name="SlowMilliseconds">The response time above which a result is slow.</param>
/// <param name="FailingStatuses">Statuses that fail even if the module accepts them, such as <c>5xx</c>.</param>
internal sealed record UptimeRules(
    int Failures, int Successes, bool WatchesDown, double? SlowMilliseconds, IReadOnlyList<string> FailingStatuses)
{
    public MonitorHealth HealthOf(SeriesPoint result) =>
        result.Failed || (result.Status is { } status && Fails(status)) ? MonitorHealth.Down
        : result.Value > SlowMilliseconds ? MonitorHealth.Slow
        : MonitorHealth.Good;

    private bool Fails(int status) => FailingStatuses.Count > 0
        && (FailingStatuses.Contains(status.ToString(CultureInfo.InvariantCulture))
            || FailingStatuses.Contains(FormattableString.Invariant($"{status / 100}xx")));
}

internal enum MonitorHealth
{
    Good,
    Slow,
    Down,
}
