using Plotwire.Alarms.Conditions;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Naming;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>Decides which channels are notified of each incident, and adds events to the alarms' outboxes.</summary>
internal sealed class IncidentRouter(AlarmPolicy policy, SuppressionRules suppressionRules, DateTimeOffset now)
{
    private const int LargestStorm = 1_000;

    // Incidents that were announced within this time count towards a storm.
    private static readonly TimeSpan StormMemory = TimeSpan.FromMinutes(5);

    public void Decide(IReadOnlyList<AlarmEvaluation> evaluations)
    {
        var open = evaluations.Where(item => item is { IsJudged: true, State.Incident: not null }).ToList();
        open.ForEach(NoteHush);
        var announceable = open.Where(item => item.Rule.Condition.Tells != NotifyOn.OnlyEnd);
        foreach (var routingGroup in announceable.GroupBy(AudienceOf))
        {
            Announce([.. routingGroup]);
        }

        foreach (var item in open)
        {
            FollowUp(item);
            Close(item);
        }
    }

    private static Incident IncidentOf(AlarmEvaluation item) => item.State.Incident!;

    private static bool IsHeard(AlarmEvaluation item) => item.Alarm.IsOn && IncidentOf(item).Hushed is null;

    private string[] ChannelsOf(AlarmEvaluation item) => policy.ChannelsFor(item.Rule, IncidentOf(item).Severity);

    // An event alarm sends no resolved notice, which a storm would wait for, so it gets its own group.
    private string AudienceOf(AlarmEvaluation item) => item.Rule.Condition.Tells == NotifyOn.Moment
        ? item.Alarm.Id
        : $"{IncidentOf(item).Severity} {string.Join(' ', ChannelsOf(item))}";

    private void NoteHush(AlarmEvaluation item)
    {
        var suppression = suppressionRules.Of(item);
        if (suppression?.Kind != IncidentOf(item).Hushed)
        {
            var incident = IncidentOf(item) with { Hushed = suppression?.Kind };
            item.State = suppression is null
                ? item.State with { Incident = incident }
                : item.State.After(suppression.Kind, now, incident, note: suppression.Note);
        }
    }

    /// <summary>Announces the first few incidents at once, and batches later ones into a storm.</summary>
    private void Announce(List<AlarmEvaluation> routingGroup)
    {
        var due = routingGroup.FindAll(
            item => IncidentOf(item).Announced is null && IsHeard(item) && !suppressionRules.ShouldWait(item));
        var recent = routingGroup.Select(item => IncidentOf(item).Announced?.Time)
            .Where(time => now - time < StormMemory)
            .ToList();
        var isStorm = due.Count + recent.Count >= policy.StormSize;
        if (isStorm && now - recent.Max() < StormTracker.Pause)
        {
            return;
        }

        foreach (var group in due.Chunk(isStorm ? LargestStorm : 1))
        {
            var storm = group.Length > 1 ? Ids.Random() : null;
            foreach (var item in group)
            {
                var incident = IncidentOf(item);
                incident = incident with
                {
                    Announced = IncidentAnnouncement.Of(incident, now),
                    LastToldAt = now,
                    Storm = storm,
                };
                var note = ChannelsOf(item) is [] ? "It has no channel to tell." : null;
                item.State = item.State.After(AlarmEventKind.Announced, now, incident, ChannelsOf(item), note);
            }
        }
    }

    private void FollowUp(AlarmEvaluation item)
    {
        if (IncidentOf(item) is not { Announced: { } announced, Ended: null } incident || !IsHeard(item))
        {
            return;
        }

        var updated = incident with { LastToldAt = now };
        var steps = item.Rule.Escalation.Skip(incident.Escalations)
            .TakeWhile(step => now - announced.Time >= step.After)
            .ToList();
        if (incident.Severity > announced.Severity || (announced.IsMild && !incident.IsMild))
        {
            // An acknowledgement applied to the less severe problem, so the escalation starts again.
            updated = updated with
            {
                Announced = IncidentAnnouncement.Of(incident, now),
                Acknowledged = null,
                Escalations = 0,
            };
            item.State = item.State.After(
                AlarmEventKind.Worsened, now, updated, [.. incident.Told, .. ChannelsOf(item)]);
        }
        else if (incident.Acknowledged is null && steps.Count > 0)
        {
            updated = updated with { Escalations = incident.Escalations + steps.Count };
            item.State = item.State.After(
                AlarmEventKind.Escalated, now, updated, steps.SelectMany(step => step.Channels));
        }
        else if (incident.Acknowledged is null && now - incident.LastToldAt >= item.Rule.Repeat)
        {
            item.State = item.State.After(AlarmEventKind.Repeated, now, updated, incident.Told);
        }
    }

    private void Close(AlarmEvaluation item)
    {
        var (incident, notifyOn) = (IncidentOf(item), item.Rule.Condition.Tells);
        var awaitsAnnouncement = incident.Announced is null && IsHeard(item) && notifyOn != NotifyOn.OnlyEnd;
        if (incident.Ended is null || awaitsAnnouncement)
        {
            return;
        }

        // Notified channels get the resolved notice even during a silence, or a pager's incident would stay open.
        IEnumerable<string> channels = notifyOn switch
        {
            NotifyOn.Both => incident.Told,

            // The incident was opened before the alarm was changed to an event condition.
            NotifyOn.Moment when incident.Ended.Time > incident.FoundAt => incident.Told,
            NotifyOn.OnlyEnd when IsHeard(item) => [.. incident.Told, .. ChannelsOf(item)],
            _ => [],
        };
        item.State = item.State.After(AlarmEventKind.Resolved, now, incident, channels) with
        {
            Incident = null,
            LastEnd = incident.Ended.Time,
            LastClosedAt = now,
        };
    }
}
