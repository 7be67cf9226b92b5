using System.Text.Json;
using Plotwire.Alarms;
using Plotwire.Alarms.Conditions;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;

namespace Plotwire.Functions.Api.Alarms;

/// <summary>An alarm as Api shows it.</summary>
internal sealed class AlarmView(Alarm alarm, IReadOnlyList<Silence> silences, DateTimeOffset now)
{
    // Each of these may be given in several ways, and is shown in one.
    private static readonly string[] Normalised = ["severity", "channels", "tags", "escalation"];

    public static IReadOnlyList<string> States { get; } =
        ["ok", "pending", "triggered", "acknowledged", "no_data", "error", "disabled", "deleted"];

    public Alarm Alarm => alarm;

    public AlarmRule Rule { get; } = AlarmRule.Read(alarm.Definition);

    public string State => alarm switch
    {
        { DeletedAt: not null } => "deleted",
        { Enabled: false } => "disabled",
        { State.Incident: { Ended: null } incident } => StateOf(incident),
        { State.Fault: not null } => "error",

        // An event is over as soon as it has been told of.
        { State.Standing: ConditionState.Firing } => "ok",
        _ => PlainJson.NameOf(alarm.State.Standing),
    };

    public static void WriteIncident(Utf8JsonWriter json, Incident incident)
    {
        json.WriteString("id", incident.Id);
        json.WriteString("state", StateOf(incident));
        json.WriteString("severity", PlainJson.NameOf(incident.Severity));
        json.WriteString("summary", incident.Summary);
        json.WriteArray("details", incident.Details, json.WriteStringValue);
        json.WriteTime("started_at", incident.StartedAt);
        json.WriteIfPresent("held_back", incident.Hushed is { } hushed ? PlainJson.NameOf(hushed) : null);
        json.WriteIfPresent("storm", incident.Storm);
        json.WriteTime("acknowledged_at", incident.Acknowledged?.Time);
        json.WriteIfPresent("acknowledged_by", incident.Acknowledged?.By);
        if (incident.Ended is { Time: var end })
        {
            json.WriteTime("resolved_at", end);
            json.WriteNumber("duration_seconds", Math.Round((end - incident.StartedAt).TotalSeconds, 3));
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("name", alarm.Name);
        json.WriteString("state", State);
        json.WriteBoolean("enabled", alarm.Enabled);
        json.WriteString("severity", PlainJson.NameOf(Rule.Severity));
        json.WriteArray("channels", Rule.Channels, json.WriteStringValue);
        json.WriteArray("tags", Rule.Tags, json.WriteStringValue);
        foreach (var field in alarm.Definition.EnumerateObject().ExceptBy(Normalised, field => field.Name))
        {
            field.WriteTo(json);
        }

        json.WriteObjects("escalation", Rule.Escalation, (_, step) =>
        {
            json.WriteString("after", Durations.Format(step.After));
            json.WriteArray("channels", step.Channels, json.WriteStringValue);
        });

        json.WriteIfPresent("error", alarm.State.Fault);
        var covering = silences.Where(silence => silence.Covers(alarm.Name, Rule.Tags, now));
        json.WriteTime("silenced_until", covering.Max(silence => (DateTimeOffset?)silence.Until));
        if (alarm.State.Incident is { } incident)
        {
            json.WriteStartObject("incident");
            WriteIncident(json, incident);
            json.WriteEndObject();
        }

        json.WriteTime("created_at", alarm.CreatedAt);
        json.WriteTime("updated_at", alarm.UpdatedAt);
        json.WriteTime("deleted_at", alarm.DeletedAt);
    }

    private static string StateOf(Incident incident) =>
        incident.Ended is not null ? "resolved" : incident.Acknowledged is not null ? "acknowledged" : "triggered";
}
