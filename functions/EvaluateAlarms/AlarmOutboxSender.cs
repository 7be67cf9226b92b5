using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using Plotwire.Alarms;
using Plotwire.Alarms.Notices;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Notifications;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>
/// Empties alarms' outboxes: send each notice, write the history, and only then strike the event out. Each step is
/// keyed, so after a crash the next round repeats them all, and nobody hears anything twice.
/// </summary>
internal sealed partial class AlarmOutboxSender(
    AlarmStore alarms, IncidentStore history, StormTracker storms, NotificationTopic topic, ILogger<AlarmOutboxSender> logger)
{
    public async Task EmptyOutboxesAsync(
        List<AlarmEvaluation> cases, WorkspaceData data, FailureCollector failures, CancellationToken cancellation)
    {
        var queues = cases.Where(item => !item.IsDropped).ToDictionary(
            item => item,
            item => item.State.Outbox.Where(NeedsSending)
                .Select(happened => new AlarmNotice(item.Alarm, item.Rule, happened))
                .ToList());
        var founders = queues.Values.SelectMany(queue => queue)
            .Where(notice => notice.Event.Kind == AlarmEventKind.Announced)
            .ToLookup(notice => notice.Incident.Storm);
        var outgoing = new OutgoingNotice(data, founders, cancellation);

        // The first of each outbox, then the second: in order for one alarm, and side by side for a storm's members.
        for (var place = 0; queues.Values.Any(queue => queue.Count > place); place++)
        {
            var turn = cases
                .Where(item => !item.IsDropped && queues[item].Count > place)
                .Select(item => (Case: item, Notice: queues[item][place]))
                .GroupBy(entry => entry.Notice.Incident.Storm ?? entry.Notice.Incident.Id);
            await failures.EachAsync(
                turn,
                thread => TellAsync([.. thread.Select(entry => entry.Notice)], outgoing),
                thread => thread.ToList().ForEach(entry => entry.Case.IsDropped = true));
        }

        await failures.EachCaseAsync(cases, item => FileAsync(item, outgoing));
    }

    private static bool NeedsSending(AlarmEvent happened) =>
        happened.Channels.Count > 0
            || happened is { Kind: AlarmEventKind.Announced or AlarmEventKind.Resolved, Incident.Storm: not null };

    private async Task TellAsync(List<AlarmNotice> notices, OutgoingNotice outgoing)
    {
        var storm = notices[0].Incident.Storm is { } id
            ? await storms.FindAsync(id, [.. outgoing.Founders[id]], outgoing.Cancellation)
            : null;
        var members = notices.FindAll(notice => storm?.Members.ContainsKey(notice.Incident.Id) == true);
        foreach (var notice in notices.Except(members))
        {
            await SendAsync([notice], notice.Compose, outgoing);
        }

        foreach (var alike in members.GroupBy(StormNotice.GroupOf))
        {
            await TellTogetherAsync(storm!, [.. alike], outgoing);
        }
    }

    private async Task TellTogetherAsync(AlarmStorm storm, List<AlarmNotice> notices, OutgoingNotice outgoing)
    {
        if (notices[0].Event.Kind == AlarmEventKind.Resolved)
        {
            // The others may be over in a moment, and then one message does for all.
            if (!storm.With(notices).IsOver
                && outgoing.Evidence.Now - notices.Min(notice => notice.Event.Time) < StormTracker.Pause)
            {
                return;
            }

            storm = await storms.EndAsync(storm, notices, outgoing.Cancellation);
        }

        await SendAsync(notices, new StormNotice(storm, notices).Compose, outgoing);

        // Another round may have sent the storm's end just before this, and a pager would now be open again.
        if (notices[0].Event.Kind == AlarmEventKind.Resolved
            && !storm.IsOver
            && await storms.FindAsync(storm.Id, [], outgoing.Cancellation) is { IsOver: true } over)
        {
            var key = FormattableString.Invariant($"storm/{storm.Id}/over-after/{storm.Ended.Count}");
            await SendAsync(
                notices, chart => new StormNotice(over, notices).Compose(chart) with { IdempotencyKey = key }, outgoing);
        }
    }

    private async Task SendAsync(List<AlarmNotice> notices, Func<JsonElement?, Notification> compose, OutgoingNotice outgoing)
    {
        var notification = compose(await ChartAsync(notices[0], outgoing));
        var ids = await topic.SubmitAsync(notices[0].Alarm.Workspace, notification, outgoing.Cancellation);
        notices.ForEach(notice => outgoing.Sent[notice.Event.Key] = ids);
    }

    // The notice matters more than its picture.
    private async Task<JsonElement?> ChartAsync(AlarmNotice notice, OutgoingNotice outgoing)
    {
        try
        {
            return notice.Event.Kind == AlarmEventKind.Acknowledged
                ? null
                : await notice.ChartAsync(outgoing.Evidence, outgoing.Cancellation);
        }
        catch (Exception fault) when (!outgoing.Cancellation.IsCancellationRequested)
        {
            LogNoChart(fault, notice.Alarm.Name);
            return null;
        }
    }

    private async Task FileAsync(AlarmEvaluation item, OutgoingNotice outgoing)
    {
        var done = item.State.Outbox.Where(happened => !NeedsSending(happened) || outgoing.Sent.ContainsKey(happened.Key))
            .ToList();
        foreach (var incident in done.GroupBy(happened => happened.Incident.Id))
        {
            var entries = incident
                .Select(happened => IncidentEvent.Of(happened, outgoing.Sent.GetValueOrDefault(happened.Key, [])))
                .ToList();
            await history.AddAsync(item.Alarm, incident.Last().Incident, entries, outgoing.Cancellation);
        }

        done.ForEach(happened => LogEvent(item.Alarm.Name, item.Alarm.Workspace, happened.Kind));
        if (done.Count > 0)
        {
            await alarms.UpdateAsync(
                item.Alarm.Workspace,
                item.Alarm.Name,
                alarm => alarm is null ? null : alarm with
                {
                    State = alarm.State with
                    {
                        Outbox = [.. alarm.State.Outbox.ExceptBy(done.Select(sent => sent.Key), sent => sent.Key)],
                    },
                },
                outgoing.Cancellation);
        }
    }

    [LoggerMessage(LogLevel.Information, "Alarm {Alarm} in {Workspace}: {Step}", EventName = "alarm")]
    private partial void LogEvent(string alarm, string workspace, AlarmEventKind step);

    [LoggerMessage(LogLevel.Warning, "A notice of {Alarm} goes without its chart", EventName = "alarm_chart_failed")]
    private partial void LogNoChart(Exception fault, string alarm);

    private sealed record OutgoingNotice(WorkspaceData Evidence, ILookup<string?, AlarmNotice> Founders, CancellationToken Cancellation)
    {
        /// <summary>The notifications that have told of each event, by its key.</summary>
        public ConcurrentDictionary<string, IReadOnlyList<string>> Sent { get; } = [];
    }
}
