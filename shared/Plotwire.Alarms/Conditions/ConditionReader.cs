using System.Text.Json;
using Plotwire.Alarms.Measures;
using Plotwire.Core.Configuration;
using Plotwire.Core.Jobs;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// Reads an alarm's <c>conditions</c>. Their fields tell which sort each is, and a field that its sort does not have is
/// refused: an alarm that ignored it would not be the one that was asked for.
/// </summary>
internal static class ConditionReader
{
    private const int MostParts = 10;
    private const int MostDepth = 3;
    private const int MostInARow = 100;
    private const int MostBaselineWindows = 2_500;

    private static readonly TimeSpan UsualWindow = TimeSpan.FromMinutes(5);

    /// <exception cref="JobException">It is no condition.</exception>
    public static AlarmCondition Read(Form alarm) => alarm.Read.Value("conditions")?.ValueKind switch
    {
        null => throw alarm.Missing("conditions", """such as {"monitor": "shop", "consecutive_failures": 3}"""),
        JsonValueKind.Array => throw alarm.Read.Invalid("conditions", "an object: put a list under all_of or any_of"),
        _ => Read(alarm.Inside("conditions")!, depth: 0),
    };

    private static AlarmCondition Read(Form form, int depth)
    {
        var condition =
            form.Has("all_of") ? ReadCombination(form, "all_of", depth)
            : form.Has("any_of") ? ReadCombination(form, "any_of", depth)
            : form.Has("absent_for") ? ReadAbsence(form)
            : form.Has("on") ? ReadOccurrence(form)
            : form.Has("objective") ? ReadBurn(form)
            : form.Has("baseline") ? ReadBaseline(form)
            : form.Has("monitor") && !form.Has("aggregate") ? ReadUptime(form)
            : (AlarmCondition)ReadThreshold(form);
        if (depth > 0 && condition.Tells != NotifyOn.Both)
        {
            throw form.Has("on")
                ? form.Read.Invalid("on", "in an alarm of its own: an event has no length in which another could hold")
                : form.Read.Invalid("trigger_on", "left out, or have 'up' beside 'down' or 'degraded', inside a list");
        }

        return form.Duration("for", mayBeZero: true) is { Ticks: > 0 } length
            ? new SustainedCondition(condition, length, form.Path + "for")
            : condition;
    }

    private static CompositeCondition ReadCombination(Form form, string name, int depth)
    {
        form.Read.AllowOnly([name, "for"]);
        var parts = depth < MostDepth
            ? form.Forms(name, MostParts)!
            : throw form.Read.Invalid(name, $"no more than {MostDepth} lists deep");
        return parts.Length > 0
            ? new CompositeCondition([.. parts.Select(part => Read(part, depth + 1))], name == "all_of", form.Path + name)
            : throw form.Read.Invalid(name, "a list of at least one condition");
    }

    private static HeartbeatCondition ReadAbsence(Form form)
    {
        form.Read.AllowOnly(["metric", "absent_for"]);
        return new HeartbeatCondition(MeasureReader.Metric(form, "metric"), form.Duration("absent_for")!.Value);
    }

    private static EventCondition ReadOccurrence(Form form)
    {
        form.Read.AllowOnly(["metric", "on", "kind", "operator", "threshold"]);
        return new EventCondition(
            MeasureReader.Metric(form, "metric"),
            form.Read.Choice<EventChoice>("on")!.Value,
            MeasureReader.Kind(form),
            form.Has("operator") || form.Has("threshold") ? ReadComparison(form) : null,
            form.Path);
    }

    private static BurnRateCondition ReadBurn(Form form)
    {
        var (failures, name) = MeasureReader.ReadFailures(form, ["objective", "burn", "for"]);

        // An objective of 0.999 is a share. As a percentage it would never fire.
        var objective = form.Number("objective", "a percentage such as 99.9", number => number is > 1 and < 100)!.Value;
        var pairs = form.Forms("burn", MostParts)?.Select(ReadPair).ToList() ?? BurnRateCondition.UsualPairs;
        return pairs.Count > 0
            ? new BurnRateCondition(failures, name, objective, pairs)
            : throw form.Read.Invalid("burn", "a list of at least one pair of windows");
    }

    private static BurnRateWindows ReadPair(Form form)
    {
        form.Read.AllowOnly(["long", "short", "rate"]);
        var longWindow = form.Duration("long") ?? throw form.Missing("long", "a window such as 1h");
        var shortWindow = form.Duration("short") ?? longWindow / 12;
        return shortWindow <= longWindow
            ? new BurnRateWindows(longWindow, shortWindow, form.Positive("rate") ?? throw form.Missing("rate", "such as 14.4"))
            : throw form.Read.Invalid("short", "no longer than the long window");
    }

    private static AnomalyCondition ReadBaseline(Form form)
    {
        var measure = MeasureReader.Read(
            form, ["window", "baseline", "season", "deviations", "percent", "direction", "for"]);
        var window = ReadWindow(form, measure);
        var step = form.Duration("season") ?? window;
        var tolerance = new AnomalyTolerance(
            form.Positive("percent"),
            form.Positive("deviations") ?? 3,
            form.Read.Choice<AnomalyDirection>("direction") ?? default);
        if (!measure.HasPast)
        {
            throw form.Missing("time_column", "a baseline needs a past");
        }

        if (form.Has("percent") && form.Has("deviations"))
        {
            throw form.Read.Invalid("percent", "left out beside deviations");
        }

        if (step < window)
        {
            throw form.Read.Invalid("season", "at least as long as the window");
        }

        var steps = Math.Floor(form.Duration("baseline")!.Value / step);
        var range = $"{tolerance.LeastWindows} to {NoticeFormat.Of(MostBaselineWindows)} times {Durations.Describe(step)}";
        return steps >= tolerance.LeastWindows && steps <= MostBaselineWindows
            ? new AnomalyCondition(measure, window, step, (int)steps, tolerance)
            : throw form.Read.Invalid("baseline", range);
    }

    private static UptimeCondition ReadUptime(Form form)
    {
        form.Read.AllowOnly([
            "monitor",
            "trigger_on",
            "consecutive_failures",
            "consecutive_successes",
            "response_time",
            "status_codes",
            "for"]);
        var slow = ReadResponseTime(form);
        var on =
            form.Texts("trigger_on", MostParts, "down, up or degraded", text => text is "down" or "up" or "degraded")
            ?? ["down", "up"];
        if (on.Length == 0)
        {
            throw form.Read.Invalid("trigger_on", "a list with down, up or degraded");
        }

        if (slow is null && on.Contains("degraded"))
        {
            throw form.Missing("response_time", "what degraded means, such as 800ms");
        }

        var rules = new UptimeRules(
            form.Whole("consecutive_failures", 1, MostInARow) ?? 1,
            form.Whole("consecutive_successes", 1, MostInARow) ?? 1,
            WatchesDown: on.Contains("down") || !on.Contains("degraded"),
            slow,
            form.Texts("status_codes", MostInARow, "a status such as 503 or 5xx", IsStatus) ?? []);
        var tells =
            !on.Contains("up") ? NotifyOn.OnlyStart : on.All(word => word == "up") ? NotifyOn.OnlyEnd : NotifyOn.Both;
        return new UptimeCondition(form.Name("monitor")!, rules, tells, form.Path);
    }

    // A bare number could be seconds or milliseconds, and a wrong guess would never fire, or always.
    private static double? ReadResponseTime(Form form) =>
        form.Read.Duration("response_time", "a duration such as 800ms or 2s", time => time.Ticks > 0)
            ?.TotalMilliseconds;

    private static bool IsStatus(string text) =>
        text is [>= '1' and <= '5', 'x', 'x'] or [>= '1' and <= '5', >= '0' and <= '9', >= '0' and <= '9'];

    private static ThresholdCondition ReadThreshold(Form form)
    {
        var measure = MeasureReader.Read(form, ["window", "operator", "threshold", "for"]);
        return new ThresholdCondition(measure, ReadWindow(form, measure), ReadComparison(form));
    }

    private static TimeSpan ReadWindow(Form form, AlarmMeasure measure) => form.Has("window") && !measure.HasPast
        ? throw form.Missing("time_column", "which column places a row in the window")
        : form.Duration("window") ?? UsualWindow;

    private static ThresholdComparison ReadComparison(Form form) => new(
        ComparisonOperator.Find(form.Read.Text("operator", ComparisonOperator.Rule, text => ComparisonOperator.Find(text) is not null) ?? "")
            ?? throw form.Missing("operator", ComparisonOperator.Rule),
        form.Number("threshold") ?? throw form.Missing("threshold", "a number"));
}
