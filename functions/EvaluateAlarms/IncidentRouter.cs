using Plotwire.Alarms.Conditions;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Naming;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>Decides who is told what of a workspace's incidents, and puts that into their alarms' outboxes.</summary>
internal sealed class IncidentRouter(AlarmPolicy policy, SuppressionRules suppressionRules, DateTimeOffset now)
{
    private const int LargestStorm = 1_000;

    // Incidents that were announced within this time count towards a storm.
    private static readonly TimeSpan StormMemory = TimeSpan.FromMinutes(5);

    public void Decide(IReadOnlyList<AlarmEvaluation> cases)
    {
        var open = cases.Where(item => item is { IsJudged: true, State.Incident: not null }).ToList();
        open.ForEach(NoteHush);
        foreach (var audience in open.Where(item => item.Rule.Condition.Tells != NotifyOn.OnlyEnd).GroupBy(AudienceOf))
        {
            Announce([.. audience]);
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

    // An event has no end for a storm to wait for, so it is an audience of its own.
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

    /// <summary>The first few are told of at once. After that they are gathered, and told of together.</summary>
    private void Announce(List<AlarmEvaluation> audience)
    {
        var due =
            audience.FindAll(item => IncidentOf(item).Announced is null && IsHeard(item) && !suppressionRules.ShouldWait(item));
        var recent = audience.Select(item => IncidentOf(item).Announced?.Time)
            .Where(time => now - time < StormMemory)
            .ToList();
        var isStormy = due.Count + recent.Count >= policy.StormSize;
        if (isStormy && now - recent.Max() < StormTracker.Pause)
        {
            return;
        }

        foreach (var group in due.Chunk(isStormy ? LargestStorm : 1))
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

        var told = incident with { LastToldAt = now };
        var steps = item.Rule.Escalation.Skip(incident.Escalations)
            .TakeWhile(step => now - announced.Time >= step.After)
            .ToList();
        if (incident.Severity > announced.Severity || (announced.IsMild && !incident.IsMild))
        {
            // What was acknowledged was something milder, so the escalation starts again.
            told = told with
            {
                Announced = IncidentAnnouncement.Of(incident, now),
                Acknowledged = null,
                Escalations = 0,
            };
            item.State = item.State.After(AlarmEventKind.Worsened, now, told, [.. incident.Told, .. ChannelsOf(item)]);
        }
        else if (incident.Acknowledged is null && steps.Count > 0)
        {
            told = told with { Escalations = incident.Escalations + steps.Count };
            item.State = item.State.After(AlarmEventKind.Escalated, now, told, steps.SelectMany(step => step.Channels));
        }
        else if (incident.Acknowledged is null && now - incident.LastToldAt >= item.Rule.Repeat)
        {
            item.State = item.State.After(AlarmEventKind.Repeated, now, told, incident.Told);
        }
    }

    private void Close(AlarmEvaluation item)
    {
        var (incident, tells) = (IncidentOf(item), item.Rule.Condition.Tells);
        var awaitsItsTurn = incident.Announced is null && IsHeard(item) && tells != NotifyOn.OnlyEnd;
        if (incident.Ended is null || awaitsItsTurn)
        {
            return;
        }

        // Whoever heard of the start hears of the end, even in a silence: a pager's incident would otherwise stay open.
        IEnumerable<string> channels = tells switch
        {
            NotifyOn.Both => incident.Told,

            // It was opened by a condition that has since been changed for events.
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
