using Plotwire.Alarms;
using Plotwire.Alarms.Conditions;
using Plotwire.Alarms.Storage;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>Says what keeps an incident quiet: a silence, or trouble further up.</summary>
internal sealed class SuppressionRules(IReadOnlyList<AlarmEvaluation> cases, IReadOnlyList<Silence> silences, DateTimeOffset now)
{
    /// <summary>A parent and its child fail and recover a probe or two apart, in either order.</summary>
    public static TimeSpan Grace { get; } = TimeSpan.FromMinutes(2);

    // As they were judged. The dispatcher goes on to change the cases, in an order that must not matter.
    private readonly Dictionary<string, (string? Parent, AlarmState State)> _alarms = cases
        .Where(item => item.Alarm.IsOn)
        .ToDictionary(item => item.Alarm.Name, item => (item.Rule.Parent, item.State));

    public Suppression? Of(AlarmEvaluation item)
    {
        if (silences.FirstOrDefault(silence => silence.Covers(item.Alarm.Name, item.Rule.Tags, now)) is { } found)
        {
            return new Suppression(AlarmEventKind.Silenced, found.Reason ?? $"Until {NoticeFormat.Of(found.Until)}");
        }

        return AncestorsOf(item).FirstOrDefault(
            above => above.State.Incident is not null || now - above.State.LastClosedAt < Grace)
            is ({ } name, _)
            ? new Suppression(AlarmEventKind.Inhibited, name)
            : null;
    }

    /// <summary>True for a little while if a parent looks about to fire. Events cannot wait: more may follow.</summary>
    public bool ShouldWait(AlarmEvaluation item) => item.Rule.Condition.Tells != NotifyOn.Moment
        && now - item.State.Incident!.FoundAt < Grace
        && AncestorsOf(item).Any(above => above.State.Standing == ConditionState.Pending);

    // Two changes at once can make a ring, although Api refuses each that would. A ring must not hush itself.
    private List<(string Name, AlarmState State)> AncestorsOf(AlarmEvaluation item)
    {
        var ancestors = new List<(string Name, AlarmState State)>();
        var name = item.Rule.Parent;
        while (name is not null && _alarms.TryGetValue(name, out var above))
        {
            if (ancestors.Exists(known => known.Name == name))
            {
                return name == item.Rule.Parent ? [] : ancestors;
            }

            ancestors.Add((name, above.State));
            name = above.Parent;
        }

        return ancestors;
    }
}

internal sealed record Suppression(AlarmEventKind Kind, string Note);
