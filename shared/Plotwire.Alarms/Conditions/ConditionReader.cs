using Plotwire.Alarms.Measures;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// Reads an alarm's <c>conditions</c>. The fields of a condition decide its type. A field that the type does not have
/// is rejected, because ignoring it would create a different alarm from the one that the user asked for.
/// </summary>
internal static class ConditionReader
{
    private const int MaxParts = 10;
    private const int MaxDepth = 3;
    private const int MaxConsecutive = 100;
    private const int MaxBaselineWindows = 2_500;

    private static readonly TimeSpan DefaultWindow = TimeSpan.FromMinutes(5);

    /// <exception cref="JobException">The conditions are invalid.</exception>
    public static AlarmCondition Read(FieldReader alarm) => alarm.Value("conditions")?.ValueKind switch
    {
        null => throw alarm.Missing("conditions", """such as {"monitor": "shop", "consecutive_failures": 3}"""),
        JsonValueKind.Array => throw alarm.Invalid("conditions", "an object: put a list under all_of or any_of"),
        _ => Read(alarm.Nested("conditions")!, depth: 0),
    };

    private static AlarmCondition Read(FieldReader fields, int depth)
    {
        var condition =
            fields.Has("all_of") ? ReadComposite(fields, "all_of", depth)
            : fields.Has("any_of") ? ReadComposite(fields, "any_of", depth)
            : fields.Has("absent_for") ? ReadHeartbeat(fields)
            : fields.Has("on") ? ReadEvent(fields)
            : fields.Has("objective") ? ReadBurnRate(fields)
            : fields.Has("baseline") ? ReadAnomaly(fields)
            : fields.Has("monitor") && !fields.Has("aggregate") ? ReadUptime(fields)
            : (AlarmCondition)ReadThreshold(fields);
        if (depth > 0 && condition.NotifyOn != NotifyOn.Both)
        {
            throw fields.Has("on")
                ? fields.Invalid("on", "in an alarm of its own: an event has no duration, so it cannot be combined")
                : fields.Invalid("trigger_on", "left out, or have 'up' beside 'down' or 'degraded', inside a list");
        }

        return fields.AlarmDuration("for", mayBeZero: true) is { Ticks: > 0 } length
            ? new SustainedCondition(condition, length, fields.Path + "for")
            : condition;
    }

    private static CompositeCondition ReadComposite(FieldReader fields, string name, int depth)
    {
        fields.AllowOnly([name, "for"]);
        var parts = depth < MaxDepth
            ? fields.NestedList(name, MaxParts)!
            : throw fields.Invalid(name, $"no more than {MaxDepth} lists deep");
        return parts.Length > 0
            ? new CompositeCondition(
                [.. parts.Select(part => Read(part, depth + 1))], name == "all_of", fields.Path + name)
            : throw fields.Invalid(name, "a list of at least one condition");
    }

    private static HeartbeatCondition ReadHeartbeat(FieldReader fields)
    {
        fields.AllowOnly(["metric", "absent_for"]);
        return new HeartbeatCondition(
            MeasureReader.Metric(fields, "metric"), fields.AlarmDuration("absent_for")!.Value);
    }

    private static EventCondition ReadEvent(FieldReader fields)
    {
        fields.AllowOnly(["metric", "on", "kind", "operator", "threshold"]);
        return new EventCondition(
            MeasureReader.Metric(fields, "metric"),
            fields.Choice<AlarmEventTrigger>("on")!.Value,
            MeasureReader.Kind(fields),
            fields.Has("operator") || fields.Has("threshold") ? ReadComparison(fields) : null,
            fields.Path);
    }

    private static BurnRateCondition ReadBurnRate(FieldReader fields)
    {
        var (failures, name) = MeasureReader.ReadFailures(fields, ["objective", "burn", "for"]);

        // An objective such as 0.999 is meant as a fraction. If it were read as 0.999%, the alarm would never fire.
        var objective =
            fields.Number("objective", "a percentage such as 99.9", number => number is > 1 and < 100)!.Value;
        var pairs =
            fields.NestedList("burn", MaxParts)?.Select(ReadBurnRateWindows).ToList() ?? BurnRateCondition.DefaultPairs;
        return pairs.Count > 0
            ? new BurnRateCondition(failures, name, objective, pairs)
            : throw fields.Invalid("burn", "a list of at least one pair of windows");
    }

    private static BurnRateWindows ReadBurnRateWindows(FieldReader fields)
    {
        fields.AllowOnly(["long", "short", "rate"]);
        var longWindow = fields.AlarmDuration("long") ?? throw fields.Missing("long", "a window such as 1h");
        var shortWindow = fields.AlarmDuration("short") ?? longWindow / 12;
        return shortWindow <= longWindow
            ? new BurnRateWindows(
                longWindow, shortWindow, fields.PositiveNumber("rate") ?? throw fields.Missing("rate", "such as 14.4"))
            : throw fields.Invalid("short", "no longer than the long window");
    }

    private static AnomalyCondition ReadAnomaly(FieldReader fields)
    {
        var measure = MeasureReader.Read(
            fields, ["window", "baseline", "season", "deviations", "percent", "direction", "for"]);
        var window = ReadWindow(fields, measure);
        var step = fields.AlarmDuration("season") ?? window;
        var tolerance = new AnomalyTolerance(
            fields.PositiveNumber("percent"),
            fields.PositiveNumber("deviations") ?? 3,
            fields.Choice<AnomalyDirection>("direction") ?? default);
        if (!measure.HasHistory)
        {
            throw fields.Missing("time_column", "a baseline needs the time of each row");
        }

        if (fields.Has("percent") && fields.Has("deviations"))
        {
            throw fields.Invalid("percent", "left out beside deviations");
        }

        if (step < window)
        {
            throw fields.Invalid("season", "at least as long as the window");
        }

        var steps = Math.Floor(fields.AlarmDuration("baseline")!.Value / step);
        var range = $"{tolerance.MinWindows} to {NoticeFormat.Of(MaxBaselineWindows)} times {Durations.Describe(step)}";
        return steps >= tolerance.MinWindows && steps <= MaxBaselineWindows
            ? new AnomalyCondition(measure, window, step, (int)steps, tolerance)
            : throw fields.Invalid("baseline", range);
    }

    private static UptimeCondition ReadUptime(FieldReader fields)
    {
        fields.AllowOnly([
            "monitor",
            "trigger_on",
            "consecutive_failures",
            "consecutive_successes",
            "response_time",
            "status_codes",
            "for"]);
        var slow = ReadResponseTime(fields);
        var on =
            fields.TextList(
                "trigger_on", MaxParts, "down, up or degraded", text => text is "down" or "up" or "degraded")
            ?? ["down", "up"];
        if (on.Length == 0)
        {
            throw fields.Invalid("trigger_on", "a list with down, up or degraded");
        }

        if (slow is null && on.Contains("degraded"))
        {
            throw fields.Missing("response_time", "what degraded means, such as 800ms");
        }

        var rules = new UptimeRules(
            fields.Integer("consecutive_failures", 1, MaxConsecutive) ?? 1,
            fields.Integer("consecutive_successes", 1, MaxConsecutive) ?? 1,
            WatchesDown: on.Contains("down") || !on.Contains("degraded"),
            slow,
            fields.TextList("status_codes", MaxConsecutive, "a status such as 503 or 5xx", IsStatus) ?? []);
        var notifyOn =
            !on.Contains("up") ? NotifyOn.OnlyStart : on.All(word => word == "up") ? NotifyOn.OnlyEnd : NotifyOn.Both;
        return new UptimeCondition(fields.Name("monitor")!, rules, notifyOn, fields.Path);
    }

    // A number without a unit could be seconds or milliseconds. A wrong guess makes the alarm fire always or never.
    private static double? ReadResponseTime(FieldReader fields) =>
        fields.Duration("response_time", "a duration such as 800ms or 2s", time => time.Ticks > 0)
            ?.TotalMilliseconds;

    private static bool IsStatus(string text) =>
        text is [>= '1' and <= '5', 'x', 'x'] or [>= '1' and <= '5', >= '0' and <= '9', >= '0' and <= '9'];

    private static ThresholdCondition ReadThreshold(FieldReader fields)
    {
        var measure = MeasureReader.Read(fields, ["window", "operator", "threshold", "for"]);
        return new ThresholdCondition(measure, ReadWindow(fields, measure), ReadComparison(fields));
    }

    private static TimeSpan ReadWindow(FieldReader fields, AlarmMeasure measure) =>
        fields.Has("window") && !measure.HasHistory
            ? throw fields.Missing("time_column", "which column places a row in the window")
            : fields.AlarmDuration("window") ?? DefaultWindow;

    private static ThresholdComparison ReadComparison(FieldReader fields) => new(
        ComparisonOperator.Find(
            fields.Text("operator", ComparisonOperator.Rule, text => ComparisonOperator.Find(text) is not null) ?? "")
            ?? throw fields.Missing("operator", ComparisonOperator.Rule),
        fields.Number("threshold") ?? throw fields.Missing("threshold", "a number"));
}
