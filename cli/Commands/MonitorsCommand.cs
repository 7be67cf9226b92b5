using System.CommandLine;
using System.Text.Json.Nodes;
using Plotwire.Cli.Client;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;
using Plotwire.Probing;

namespace Plotwire.Cli.Commands;

internal sealed class MonitorsCommand : ClientCommand
{
    private const string Unset = "default";

    private static readonly string[] Columns =
    [
        nameof(MonitorResponse.Name), nameof(MonitorResponse.State), nameof(MonitorResponse.Interval),
        nameof(MonitorResponse.Module), nameof(MonitorResponse.Target), nameof(MonitorResponse.Reason),
    ];

    private static readonly (string Name, string Help)[] Fields =
    [
        ("module", "How to probe: see `plotwire probe-modules`. Default: http_2xx."),
        ("interval", "How often, such as 30s or 5m. Default: 1m."),
        ("timeout", "How long to wait. Default: the module's."),
        ("certificate_days", "Report down if the certificate expires in fewer days than this."),
        ("regions", "The regions to probe from, separated by commas."),
        ("quorum", "How many regions must find it down. Default: most of them."),
        ("description", "A note for people."),
    ];

    private static readonly (string Name, string Help)[] ListFilters =
    [
        ("state", "up, down, pending, unsupported, unknown, disabled or deleted."),
        ("module", "Only items with this module."),
        ("region", "Only items that name this region."),
        ("q", "Only items with this text in their name, target or description."),
    ];

    private static readonly (string Name, string Help)[] ResultFilters =
    [
        ("window", "How far back, such as 1h or 7d. Default: 24h."),
        ("state", "up or down."),
        ("region", "This region's results, in place of the combined results."),
    ];

    private static readonly string[] HourColumns =
    [
        nameof(MonitorHourResponse.Time), nameof(MonitorHourResponse.Probes), nameof(MonitorHourResponse.Failures),
        nameof(MonitorHourResponse.Uptime), nameof(MonitorHourResponse.MeanMs), nameof(MonitorHourResponse.MaxMs),
    ];

    private static readonly string[] ResultColumns =
    [
        nameof(ProbeResultResponse.Time), nameof(ProbeResultResponse.State), nameof(ProbeResultResponse.ResponseMs),
        nameof(ProbeResultResponse.StatusCode), nameof(ProbeResultResponse.Reason),
    ];

    private readonly Argument<string> _name = new("NAME") { Description = "The monitor." };

    public MonitorsCommand()
        : base(
            "monitors",
            "Watch sites and servers.\nExample: plotwire monitors add shop https://shop.example --interval 30s")
    {
        WithAction(this, (parsed, api) => ListAsync(parsed, api, "v1/monitors", int.MaxValue));
        Add(List());
        Add(Create());
        Add(Named("show", "Show a monitor, with its state and uptime.", ShowAsync));
        Add(Change());
        Add(Named("disable", "Stop probing.", (parsed, api) => PatchAsync(parsed, api, new() { ["enabled"] = false })));
        Add(Named("enable", "Probe again.", (parsed, api) => PatchAsync(parsed, api, new() { ["enabled"] = true })));
        Add(Named("delete", "Delete a monitor. It can be restored for 30 days.", DeleteAsync));
        Add(Named("restore", "Restore a deleted monitor.", async (parsed, api) =>
            Report(parsed, await api.PostAsync<MonitorResponse>($"{PathOf(parsed)}/restore"))));
        Add(Named("test", "Probe now, and record nothing. Exits with 1 unless it is up.", TestAsync));
        Add(Results());
    }

    private static JsonObject BodyOf(PassThroughFlags fields, ParseResult parsed)
    {
        var body = fields.Body(parsed);
        foreach (var (name, value) in fields.Given(parsed))
        {
            if (value is Unset or "")
            {
                body[name] = null;
            }
            else if (name == "regions")
            {
                body[name] = new JsonArray([.. value.Split(',', StringSplitOptions.TrimEntries)]);
            }
        }

        return body;
    }

    private Command Named(string verb, string what, Func<ParseResult, ApiClient, Task<int>> run) =>
        WithAction(Subcommand(verb, what, "shop", _name), run);

    private Command List()
    {
        var limit = new Option<int?>("--limit") { Description = "The maximum number to list." };
        var command = Subcommand("list", "List the monitors.", "--state down", limit);
        var filters = new PassThroughFlags(command, ListFilters);
        return WithAction(command, (parsed, api) => ListAsync(
            parsed,
            api,
            ApiClient.WithQuery("v1/monitors", filters.Given(parsed)),
            parsed.GetValue(limit) ?? int.MaxValue));
    }

    private Command Create()
    {
        var target = new Argument<string>("TARGET") { Description = "A URL, host:port or host, as the module needs." };
        var command = Subcommand("add", "Create a monitor.", "db db.example:5432 --module tcp_connect", _name, target);
        command.Aliases.Add("create");
        var fields = new PassThroughFlags(command, Fields);
        return WithAction(command, async (parsed, api) =>
        {
            var body = BodyOf(fields, parsed);
            body["name"] = parsed.GetRequiredValue(_name);
            body["target"] = parsed.GetRequiredValue(target);
            return Report(parsed, await api.SendAsync<MonitorResponse>(HttpMethod.Post, "v1/monitors", body));
        });
    }

    private Command Change()
    {
        var command =
            Subcommand("change", $"Change a monitor. The value `{Unset}` resets a field.", "shop --interval 5m", _name);
        var fields = new PassThroughFlags(command, [("target", "What to probe."), .. Fields]);
        return WithAction(command, (parsed, api) => BodyOf(fields, parsed) is { Count: > 0 } body
            ? PatchAsync(parsed, api, body)
            : throw new UsageException("Say what to change, such as --interval 5m."));
    }

    private Command Results()
    {
        var limit =
            new Option<int>("--limit") { Description = "The maximum number to list.", DefaultValueFactory = _ => 50 };
        var hourly = new Option<bool>("--hourly") { Description = "One line for each hour." };
        var command = Subcommand(
            "results",
            "List a monitor's results, newest first.",
            "shop --state down --window 7d",
            _name,
            limit,
            hourly);
        var filters = new PassThroughFlags(command, ResultFilters);
        return WithAction(command, async (parsed, api) =>
        {
            var part = parsed.GetValue(hourly) ? "hours" : "results";
            var path = ApiClient.WithQuery($"{PathOf(parsed)}/{part}", filters.Given(parsed));
            IReadOnlyList<object> items = parsed.GetValue(hourly)
                ? await api.ListAsync<MonitorHourResponse>(path, parsed.GetValue(limit))
                : await api.ListAsync<ProbeResultResponse>(path, parsed.GetValue(limit));
            Output.Items(items, WantsJson(parsed), parsed.GetValue(hourly) ? HourColumns : ResultColumns);
            return CommandLine.Success;
        });
    }

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api, string path, int limit)
    {
        Output.Items(await api.ListAsync<MonitorResponse>(path, limit), WantsJson(parsed), Columns);
        return CommandLine.Success;
    }

    private async Task<int> ShowAsync(ParseResult parsed, ApiClient api)
    {
        var monitor = await api.GetAsync<MonitorResponse>(PathOf(parsed));
        Report(parsed, monitor);
        if (WantsJson(parsed))
        {
            return CommandLine.Success;
        }

        Output.Properties(monitor,
        [
            nameof(monitor.Target), nameof(monitor.Module), nameof(monitor.Interval), nameof(monitor.Timeout),
            nameof(monitor.Description), nameof(monitor.Since), nameof(monitor.CertificateExpiresAt),
        ]);
        if (monitor.LastResult is { } last)
        {
            Output.Properties(last, nameof(last.ResponseMs));
        }

        foreach (var (window, share) in Output.FieldsOf(monitor.Uptime!))
        {
            Output.Line($"  uptime {window}: {share}%");
        }

        foreach (var (region, result) in monitor.ByRegion ?? [])
        {
            Output.Line($"  {region}: {(result is null ? "no result" : PlainJson.NameOf(result.State))}");
        }

        return CommandLine.Success;
    }

    private async Task<int> PatchAsync(ParseResult parsed, ApiClient api, JsonObject fields) =>
        Report(parsed, await api.SendAsync<MonitorResponse>(HttpMethod.Patch, PathOf(parsed), fields));

    private async Task<int> DeleteAsync(ParseResult parsed, ApiClient api)
    {
        await api.DeleteAsync(PathOf(parsed));
        var name = parsed.GetRequiredValue(_name);
        return ReportDeletion(parsed, "name", name, $"Monitor {name} is deleted.");
    }

    private async Task<int> TestAsync(ParseResult parsed, ApiClient api)
    {
        var result = await api.PostAsync<ProbeResultResponse>($"{PathOf(parsed)}/test");
        Report(parsed, result, result.State, result.Reason);
        Output.Properties(result, WantsJson(parsed) ? [] : [nameof(result.ResponseMs)]);
        return result.State == ProbeStatus.Up ? CommandLine.Success : CommandLine.BadInput;
    }

    private string PathOf(ParseResult parsed) => ApiClient.PathOf("monitors", parsed.GetRequiredValue(_name));

    private int Report(ParseResult parsed, MonitorResponse monitor) =>
        Report(parsed, monitor, monitor.State, monitor.Reason);

    private int Report(ParseResult parsed, object item, Enum state, string? reason)
    {
        if (WantsJson(parsed))
        {
            Output.Json(item);
        }
        else
        {
            Output.Line($"Monitor {parsed.GetValue(_name)} is {PlainJson.NameOf(state)}. {reason}".TrimEnd());
        }

        return CommandLine.Success;
    }
}
