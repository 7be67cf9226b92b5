using Plotwire.Alarms;
using Plotwire.Alarms.Conditions;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Naming;
using Plotwire.Core.Notifications;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>
/// Opens, worsens and ends incidents by what a condition finds. Who hears of that is the dispatcher's affair.
/// </summary>
internal static class IncidentLifecycle
{
    private const int LongestLine = 500;
    private const int MostDetails = 12;

    public static AlarmState Observe(AlarmState state, AlarmRule rule, ConditionResult finding, DateTimeOffset now)
    {
        state = state with
        {
            Standing = finding.Standing,
            Fault = finding.Fault?.Message,
        };
        return (Verdict(finding, rule.NoData), state.Incident) switch
        {
            // It waits for its turn in a storm, and whatever has happened since waits for it.
            (_, { Ended: not null }) => state,
            (ConditionState.Firing, null) when rule.Condition.Tells == NotifyOn.Moment =>
                Open(state, rule, finding with { Until = now }, now),
            (ConditionState.Firing, null) => Open(state, rule, finding, now),
            (ConditionState.Firing, { } incident) when IsWorse(finding, rule, incident) =>
                state with { Incident = Describe(incident, rule, finding) },
            (ConditionState.Ok, { } incident) => End(
                state,
                new IncidentResolution(finding.Since > incident.StartedAt ? finding.Since.Value : now, Line(finding.Summary))),
            (_, null) when finding.Past is { } past && past.Since > QuietSince(state) =>
                Open(state, rule, past, now, finding),
            _ => state,
        };
    }

    public static AlarmState End(AlarmState state, IncidentResolution ending) => state.Incident is { Ended: null } incident
        ? state with
        {
            Incident = incident with { Ended = ending with { Time = Later(ending.Time, incident.StartedAt) } },
        }
        : state;

    private static ConditionState Verdict(ConditionResult finding, NoDataChoice noData) => (finding, noData) switch
    {
        ({ IsMoot: true }, _) or ({ Standing: ConditionState.NoData or ConditionState.Error }, NoDataChoice.Resolve) => ConditionState.Ok,
        ({ Standing: ConditionState.NoData or ConditionState.Error }, NoDataChoice.Fire) => ConditionState.Firing,
        _ => finding.Standing,
    };

    private static DateTimeOffset QuietSince(AlarmState state) => Later(state.LastEnd ?? default, state.WatchingSince);

    private static AlarmState Open(
        AlarmState state, AlarmRule rule, ConditionResult finding, DateTimeOffset now, ConditionResult? since = null)
    {
        var start = Later(finding.Since ?? now, state.LastEnd ?? default);
        var incident = Describe(new Incident(Ids.Random(), start, now, default, "", []), rule, finding);
        state = state.After(AlarmEventKind.Triggered, now, incident);
        return finding.Until is { } end ? End(state, new IncidentResolution(end, Line((since ?? finding).Summary))) : state;
    }

    private static Incident Describe(Incident incident, AlarmRule rule, ConditionResult finding) => incident with
    {
        Severity = new[] { incident.Severity, SeverityOf(rule, finding) }.Max(),
        IsMild = finding.IsMild,
        Summary = Line(finding.Summary),
        Details = [.. finding.Details.Take(MostDetails).Select(Line)],
    };

    private static bool IsWorse(ConditionResult finding, AlarmRule rule, Incident incident) =>
        SeverityOf(rule, finding) > incident.Severity || (incident.IsMild && !finding.IsMild);

    private static Severity SeverityOf(AlarmRule rule, ConditionResult finding) =>
        finding.IsMild && rule.Severity > Severity.Warning ? Severity.Warning : rule.Severity;

    private static string Line(string text) => Excerpt.Of(text.ReplaceLineEndings(" "), LongestLine);

    private static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset other) => one > other ? one : other;
}
