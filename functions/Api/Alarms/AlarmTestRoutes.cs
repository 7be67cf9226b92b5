using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Alarms;
using Plotwire.Alarms.Conditions;
using Plotwire.Alarms.Notices;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Core.Notifications;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Alarms;

/// <summary>Judges an alarm now, and leaves its state as it is.</summary>
internal sealed class AlarmTestRoutes(
    AlarmService desk, AlarmPolicyStore policies, AlarmDataSources dataSources, NotificationTopic topic, Settings settings)
    : ModuleResource(settings, Modules.Monitor, "Alarms")
{
    protected override IEnumerable<(string, string, Handler)> Routes =>
    [
        ("GET", "/v1/alarms/{name}/reading", ReadAsync),
        ("POST", "/v1/alarms/{name}/test", TestAsync),
    ];

    private static void Write(Utf8JsonWriter json, ConditionResult finding)
    {
        json.WriteString("standing", PlainJson.NameOf(finding.Standing));
        json.WriteString("summary", finding.Summary);
        json.WriteArray("details", finding.Details, json.WriteStringValue);
    }

    private async Task<IResult> ReadAsync(ApiRequest request)
    {
        var (_, _, finding, chart) = await JudgeAsync(request);
        return Responses.Ok(json =>
        {
            Write(json, finding);
            if (chart is { } job)
            {
                json.WritePropertyName("chart");
                job.WriteTo(json);
            }
        });
    }

    private async Task<IResult> TestAsync(ApiRequest request)
    {
        var (alarm, rule, finding, chart) = await JudgeAsync(request);
        var channels = (await policies.GetAsync(alarm.Workspace, request.Aborted)).ChannelsFor(rule, rule.Severity);
        var now = dataSources.Clock.GetUtcNow();
        var incident =
            new Incident(Ids.Random(), now, now, rule.Severity, Excerpt.Of(finding.Summary, 500), finding.Details);
        var notice = new AlarmNotice(alarm, rule, new AlarmEvent(AlarmEventKind.Tested, now, incident, channels));
        var sent = await topic.SubmitAsync(alarm.Workspace, notice.Compose(chart), CancellationToken.None);
        return Responses.Ok(json =>
        {
            Write(json, finding);
            json.WriteArray("channels", channels, json.WriteStringValue);
            json.WriteArray("notifications", sent, json.WriteStringValue);
        });
    }

    private async Task<(Alarm, AlarmRule, ConditionResult, JsonElement?)> JudgeAsync(ApiRequest request)
    {
        var alarm = await desk.FindAsync(request.Workspace, request.Route("name"), evenDeleted: false, request.Aborted);
        var rule = AlarmRule.Read(alarm.Definition);
        var context = new EvaluationContext(dataSources.Of(alarm.Workspace), alarm.State.WatchingSince, alarm.State.Memos);
        var finding = await rule.Condition.JudgeAsync(context, request.Aborted);
        if (finding.Standing == ConditionState.Error)
        {
            throw finding.Fault!;
        }

        var start = alarm.State.Incident?.StartedAt;
        var chart = await rule.Condition.SketchAsync(context, start ?? context.Now, request.Aborted) is { } alarmChart
            ? AlarmChartJob.Of(
                alarmChart, $"{alarm.Name} at {NoticeFormat.Of(context.Now)}", start is null ? null : (start.Value, null))
            : null;
        return (alarm, rule, finding, chart);
    }
}
