using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Plotwire.Cli.Client;
using Plotwire.Cli.Terminal;

namespace Plotwire.Cli.Commands;

internal sealed class AlarmsCommand : ClientCommand
{
    private static readonly (string Name, string Help)[] Filters =
    [
        ("status", "ok, pending, triggered, acknowledged, no_data, error, disabled or deleted."),
        ("severity", "info, warning, error or critical."),
        ("tag", "Only those with this tag."),
        ("channel", "Only those that name this channel."),
        ("monitor", "Only those that watch this monitor."),
        ("metric", "Only those that watch this metric."),
        ("q", "Only those with this text in their name or description."),
    ];

    private readonly Argument<string> _name = new("NAME") { Description = "The alarm." };

    public AlarmsCommand()
        : base(
            "alarms",
            "Be told when a monitor or a metric goes wrong.\n"
            + "Example: plotwire alarms add shop-down --monitor shop --channels team")
    {
        WithAction(this, (parsed, api) => ListAsync(parsed, api, [], int.MaxValue));
        Add(List());
        Add(Save("add", "Create an alarm.", "slow --metric latency --aggregate p95 --operator gt --threshold 800"));
        Add(Save("change", $"Change an alarm. `{AlarmFlags.Unset}` takes a choice back.", "slow --threshold 900"));
        Add(Named("show", "Show an alarm, and how its condition stands now.", ShowAsync));
        Add(Named("disable", "Stop watching, and resolve.", (parsed, api) => SwitchAsync(parsed, api, false)));
        Add(Named("enable", "Watch again.", (parsed, api) => SwitchAsync(parsed, api, true)));
        Add(Named("delete", "Delete an alarm. It can be restored for 30 days.", DeleteAsync));
        Add(Named("restore", "Bring a deleted alarm back.", async (parsed, api) =>
            Report(parsed, await api.SendAsync(HttpMethod.Post, $"{PathOf(parsed)}/restore"))));
        Add(Named("test", "Send its channels a test notice, with its chart.", TestAsync));
        Add(Acknowledge());
        Add(Silence());
        Add(History());
    }

    private static void WriteIncident(JsonElement incident)
    {
        var heading = $"{incident.Text("started_at")}  {incident.Text("alarm")}  {incident.Text("state")}";
        Output.Line($"{heading}: {incident.Text("summary")}");
        foreach (var step in incident.Each("events"))
        {
            Output.Line($"  {step.Text("time")}  {step.Text("event")}  {step.Text("note")}".TrimEnd());
            foreach (var delivery in step.Each("deliveries"))
            {
                Output.Line(
                    $"    {delivery.Text("channel")}: {delivery.Text("status")}. {delivery.Text("answer")}".TrimEnd());
            }
        }
    }

    private Command Named(string verb, string what, Func<ParseResult, ApiClient, Task<int>> run) =>
        WithAction(Subcommand(verb, what, "shop-down", _name), run);

    private Command List()
    {
        var limit = new Option<int?>("--limit") { Description = "At most so many." };
        var command = Subcommand("list", "List the alarms.", "--status triggered", limit);
        var filters = new NamedOptions(command, Filters);
        return WithAction(
            command,
            (parsed, api) => ListAsync(parsed, api, filters.Given(parsed), parsed.GetValue(limit) ?? int.MaxValue));
    }

    private Command Save(string verb, string what, string example)
    {
        var command = Subcommand(verb, what, example, _name);
        var flags = new AlarmFlags(command);
        return WithAction(command, async (parsed, api) =>
        {
            var old = verb == "add" ? (JsonElement?)null : await api.GetAsync(PathOf(parsed));
            var body = await flags.BodyAsync(parsed, old);
            body["name"] = parsed.GetRequiredValue(_name);
            return Report(parsed, old is null
                ? await api.SendAsync(HttpMethod.Post, "v1/alarms", body)
                : await api.SendAsync(HttpMethod.Patch, PathOf(parsed), body));
        });
    }

    private Command Acknowledge()
    {
        var command = Subcommand(
            "acknowledge",
            "Take an incident on, which stops its escalation.",
            "shop-down --note 'Rolling back'",
            _name);
        command.Aliases.Add("ack");
        var flags = new NamedOptions(
            command, [("by", "Who you are. Default: your key's ID."), ("note", "A word to the channels.")]);
        return WithAction(command, async (parsed, api) =>
            Report(parsed, await api.SendAsync(HttpMethod.Post, $"{PathOf(parsed)}/acknowledge", flags.Body(parsed))));
    }

    private Command Silence()
    {
        var command = Subcommand("silence", "Keep an alarm quiet for a while.", "shop-down --duration 2h", _name);
        var flags = new NamedOptions(command, SilencesCommand.Times);
        return WithAction(command, async (parsed, api) => SilencesCommand.Report(
            await api.SendAsync(HttpMethod.Post, $"{PathOf(parsed)}/silence", flags.Body(parsed)), WantsJson(parsed)));
    }

    private Command History()
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "The alarm. Default: all.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var limit = new Option<int>("--limit")
        {
            Description = "At most so many incidents.",
            DefaultValueFactory = _ => 10,
        };
        var command = Subcommand("history", "List incidents, with what each channel answered.", "shop-down", name, limit);
        return WithAction(command, async (parsed, api) =>
        {
            var path = parsed.GetValue(name) is { } alarm
                ? $"{ApiClient.PathOf("alarms", alarm)}/history"
                : "v1/incidents";
            var incidents = await api.ListAsync(path, parsed.GetValue(limit));
            if (WantsJson(parsed) || incidents.Count == 0)
            {
                Output.Items(incidents, WantsJson(parsed), "started_at", "alarm", "state");
            }
            else
            {
                incidents.ForEach(WriteIncident);
            }

            return CommandLine.Success;
        });
    }

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api, Dictionary<string, string> filters, int limit)
    {
        // --state is the folder of serve, here as in every command.
        var query =
            filters.ToDictionary(filter => filter.Key == "status" ? "state" : filter.Key, filter => filter.Value);
        var alarms = await api.ListAsync(ApiClient.WithQuery("v1/alarms", query), limit);
        Output.Items(alarms, WantsJson(parsed), "name", "state", "severity", "silenced_until", "description");
        return CommandLine.Success;
    }

    private async Task<int> ShowAsync(ParseResult parsed, ApiClient api)
    {
        var alarm = await api.GetAsync(PathOf(parsed));
        Report(parsed, alarm);
        if (!WantsJson(parsed))
        {
            var fields = alarm.EnumerateObject()
                .ExceptBy(["name", "state", "enabled", "incident"], field => field.Name)
                .Where(field => $"{field.Value}" != "[]");
            foreach (var field in fields)
            {
                Output.Line($"  {field.Name}: {field.Value}");
            }

            if (alarm.TryGetProperty("incident", out var incident))
            {
                Output.Line($"  since {incident.Text("started_at")}: {incident.Text("summary")}");
            }

            if (alarm.Text("error") is null)
            {
                Output.Line($"  now: {(await api.GetAsync($"{PathOf(parsed)}/reading")).Text("summary")}");
            }
        }

        return CommandLine.Success;
    }

    private async Task<int> SwitchAsync(ParseResult parsed, ApiClient api, bool enabled) =>
        Report(parsed, await api.SendAsync(HttpMethod.Patch, PathOf(parsed), new JsonObject { ["enabled"] = enabled }));

    private async Task<int> DeleteAsync(ParseResult parsed, ApiClient api)
    {
        await api.SendAsync(HttpMethod.Delete, PathOf(parsed));
        var name = parsed.GetRequiredValue(_name);
        return Deleted(parsed, "name", name, $"Alarm {name} is deleted.");
    }

    private async Task<int> TestAsync(ParseResult parsed, ApiClient api)
    {
        var trial = await api.SendAsync(HttpMethod.Post, $"{PathOf(parsed)}/test");
        var channels = string.Join(", ", trial.Each("channels"));
        if (WantsJson(parsed))
        {
            Output.Json(trial);
        }
        else
        {
            Output.Line($"Now: {trial.Text("summary")}.");
            Output.Line(
                channels.Length == 0 ? "It has no channel to tell." : $"A test notice is on its way to {channels}.");
        }

        return channels.Length == 0 ? CommandLine.BadInput : CommandLine.Success;
    }

    private string PathOf(ParseResult parsed) => ApiClient.PathOf("alarms", parsed.GetRequiredValue(_name));

    private int Report(ParseResult parsed, JsonElement alarm)
    {
        if (WantsJson(parsed))
        {
            Output.Json(alarm);
        }
        else
        {
            Output.Line($"Alarm {alarm.Text("name")}: {alarm.Text("state")}.");
        }

        return CommandLine.Success;
    }
}
