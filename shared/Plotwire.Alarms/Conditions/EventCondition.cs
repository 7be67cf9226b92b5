using Plotwire.Alarms.Measures;
using Plotwire.Alarms.Notices;
using Plotwire.Monitoring.Series;

namespace Plotwire.Alarms.Conditions;

/// <summary>
/// Treats each point of a metric, or only the first of each kind, as an event. A round sends one notice for all events.
/// </summary>
internal sealed class EventCondition(
    string metric, AlarmEventTrigger choice, string? onlyKind, ThresholdComparison? comparison, string path)
    : AlarmCondition
{
    private const int MaxListed = 10;
    private const int MaxKinds = 5_000;
    private const int HashLength = 12;

    private static readonly TimeSpan ChartWindow = TimeSpan.FromMinutes(5);

    // The key depends only on the metric, so the memory survives changes to the rest of the condition.
    private readonly string _memoryKey = $"events of {metric}";

    public override NotifyOn NotifyOn => NotifyOn.Event;

    public override async Task<ConditionResult> EvaluateAsync(EvaluationContext context, CancellationToken cancellation)
    {
        var quiet = new ConditionResult(ConditionState.Ok, $"{metric} has no new events");
        if (await context.Data.SeriesAsync(SeriesKind.Metric, metric, cancellation) is not { } series)
        {
            // The series does not exist yet, so every later point is new, whatever its timestamp.
            context.Memories.TryAdd(_memoryKey, new ConditionMemory { Seen = new SeriesPosition("", 0) });
            return quiet;
        }

        var memory = context.Memories.GetValueOrDefault(_memoryKey, new ConditionMemory { Seen = series.End });
        var events = (await series.SinceAsync(memory.Seen!, cancellation)).Where(Matches).ToList();
        if (choice == AlarmEventTrigger.FirstOfKind)
        {
            var known = memory.Kinds?.ToHashSet() ?? [];
            events = events.FindAll(point => known.Add(HashOf(point)));
            memory = memory with { Kinds = [.. (memory.Kinds ?? []).Concat(events.Select(HashOf)).TakeLast(MaxKinds)] };
        }

        context.Memories[_memoryKey] = memory with { Seen = series.End };
        return events.Count == 0 ? quiet : Report(events);
    }

    public override async Task<AlarmChart?> BuildChartAsync(
        EvaluationContext context, DateTimeOffset start, CancellationToken cancellation)
    {
        var count = new AggregatedMeasure(
            new MetricOrMonitorSource(SeriesKind.Metric, metric, onlyKind, path), WindowAggregate.Count);
        var line = await RollingWindow.TraceAsync(count, ChartWindow, context.Data, start, cancellation);
        return new AlarmChart($"{count.Label} over {Durations.Describe(ChartWindow)}", "", [line]);
    }

    private static string HashOf(SeriesPoint point) => Ids.Of(point.Kind ?? "")[..HashLength];

    private static string Describe(SeriesPoint point) =>
        string.Join(
            ": ", new[] { point.Kind, point.Detail }.OfType<string>().DefaultIfEmpty(NoticeFormat.Of(point.Value)));

    private bool Matches(SeriesPoint point) =>
        (onlyKind is null || point.Kind == onlyKind) && comparison?.Holds(point.Value) != false;

    private ConditionResult Report(List<SeriesPoint> events)
    {
        var what = (choice, events) switch
        {
            (AlarmEventTrigger.FirstOfKind, [var only]) => $"a new kind, {only.Kind ?? "with no name"}",
            (AlarmEventTrigger.FirstOfKind, _) => NoticeFormat.Counted(events.Count, "new kind"),
            (_, [var only]) => only.Kind ?? Describe(only),
            _ => NoticeFormat.Counted(events.Count, "event"),
        };
        var listed = events.Take(MaxListed).Select(point => $"{NoticeFormat.Of(point.Time)}, {Describe(point)}");
        return new ConditionResult(ConditionState.Firing, $"{metric} reported {what}")
        {
            Details = events.Count > MaxListed
                ? [.. listed, $"And {NoticeFormat.Of(events.Count - MaxListed)} more."]
                : [.. listed],
        };
    }
}

internal enum AlarmEventTrigger
{
    EveryEvent,
    FirstOfKind,
}
