using System.Text.Json;
using Microsoft.Extensions.Logging;
using Plotwire.Alarms;
using Plotwire.Alarms.Conditions;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Documents;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>
/// Looks at every alarm once: judge it, decide who is told, store that, and only then tell them. The store is
/// conditional on what was read, so of two rounds that see the same transition only one makes it.
/// </summary>
internal sealed partial class AlarmRound(
    AlarmStore alarms,
    SilenceStore silences,
    AlarmPolicyStore policies,
    AlarmDataSources dataSources,
    AlarmOutboxSender outboxSender,
    ILogger<AlarmRound> logger)
{
    // While notices cannot be sent, an alarm with so many waits, or its document would grow until it could not be
    // stored.
    private const int FullOutbox = 12;

    public async Task RunAsync(CancellationToken cancellation)
    {
        var failures = new FailureCollector(cancellation);
        var watched = await alarms.WatchedAsync(cancellation).ToListAsync(cancellation);
        await failures.EachAsync(
            watched.GroupBy(stored => stored.Value.Workspace),
            workspace => RunAsync(workspace.Key, workspace, failures, cancellation));
        failures.ThrowFirst();
    }

    private static bool IsSame(AlarmState one, AlarmState other) =>
        JsonSerializer.Serialize(one, AlarmJson.Default.AlarmState)
        == JsonSerializer.Serialize(other, AlarmJson.Default.AlarmState);

    private async Task RunAsync(
        string workspace, IEnumerable<Stored<Alarm>> watched, FailureCollector failures, CancellationToken cancellation)
    {
        // Gathered after the alarms were read, so that it is never older than the states that it replaces.
        var data = dataSources.Of(workspace);
        List<AlarmEvaluation> cases = [.. watched.Select(stored => new AlarmEvaluation(stored))];
        await failures.EachAsync(cases.Where(item => item.State.Outbox.Count < FullOutbox), async item =>
            (item.State, item.IsJudged) = (await JudgeAsync(item, data, cancellation), true));

        if (cases.Exists(item => item.State.Incident is not null))
        {
            var suppressionRules = new SuppressionRules(cases, await silences.AllAsync(workspace, cancellation), data.Now);
            new IncidentRouter(await policies.GetAsync(workspace, cancellation), suppressionRules, data.Now).Decide(cases);
        }

        await failures.EachCaseAsync(cases, async item => item.IsDropped =
            !IsSame(item.State, item.Alarm.State) && !await alarms.ReplaceAsync(item.Stored, item.State, cancellation));
        await outboxSender.EmptyOutboxesAsync(
            cases.FindAll(item => item.State.Outbox.Count > 0), data, failures, cancellation);
    }

    private async Task<AlarmState> JudgeAsync(AlarmEvaluation item, WorkspaceData data, CancellationToken cancellation)
    {
        if (!item.Alarm.IsOn)
        {
            var how = item.Alarm.DeletedAt is null ? "disabled" : "deleted";
            return IncidentLifecycle.End(item.State, new IncidentResolution(data.Now, $"the alarm was {how}"));
        }

        var context = new EvaluationContext(data, item.State.WatchingSince, item.State.Memos);
        var finding = await item.Rule.Condition.TryJudgeAsync(context, cancellation);
        if (finding.Fault is not null && item.State.Fault is null)
        {
            LogUnjudged(item.Alarm.Name, item.Alarm.Workspace, finding.Fault.Message);
        }

        return IncidentLifecycle.Observe(item.State with { Memos = context.Memos }, item.Rule, finding, data.Now);
    }

    [LoggerMessage(
        LogLevel.Warning, "Alarm {Alarm} in {Workspace} cannot be judged: {Cause}", EventName = "alarm_unjudged")]
    private partial void LogUnjudged(string alarm, string workspace, string cause);
}
