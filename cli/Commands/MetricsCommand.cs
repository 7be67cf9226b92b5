using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

internal sealed class MetricsCommand : ClientCommand
{
    private const string Path = "v1/metrics";

    private static readonly string[] Columns =
    [
        nameof(MetricResponse.Name), nameof(MetricResponse.Count), nameof(MetricResponse.FirstAt),
        nameof(MetricResponse.LastAt),
    ];

    private readonly Argument<string> _name = new("NAME") { Description = "The metric." };

    public MetricsCommand()
        : base(
            "metrics",
            "Post numbers, events and heartbeats for alarms to watch.\nExample: plotwire metrics post queue.depth 42")
    {
        var value = new Argument<string>("VALUE") { Description = "A number.", DefaultValueFactory = _ => "1" };
        var post = Subcommand("post", "Post one point.", "backup.done", _name, value);
        var flags = new PassThroughFlags(post,
        [
            ("time", "The point's time. Default: now."),
            ("kind", "What sort of event it is."),
            ("message", "A short description of the point."),
        ]);
        WithAction(this, ListAsync);
        Add(WithAction(post, (parsed, api) => PostAsync(parsed, api, flags, parsed.GetRequiredValue(value))));
        Add(WithAction(Subcommand("list", "List the metrics.", ""), ListAsync));
        Add(WithAction(Subcommand("show", "Show the latest points.", "queue.depth", _name), ShowAsync));
        Add(WithAction(Subcommand("delete", "Delete a metric permanently.", "queue.depth", _name), DeleteAsync));
    }

    private async Task<int> PostAsync(ParseResult parsed, ApiClient api, PassThroughFlags flags, string value)
    {
        var point = flags.Body(parsed);
        point["name"] = parsed.GetRequiredValue(_name);
        point["value"] = value;
        var answer = await api.SendAsync<AcceptedPointsResponse>(HttpMethod.Post, Path, point);

        // Print nothing by default, because cron e-mails all output of a heartbeat command.
        if (WantsJson(parsed))
        {
            Output.Json(answer);
        }

        return CommandLine.Success;
    }

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api)
    {
        Output.Items(await api.ListAsync<MetricResponse>(Path), WantsJson(parsed), Columns);
        return CommandLine.Success;
    }

    private async Task<int> ShowAsync(ParseResult parsed, ApiClient api)
    {
        var metric = await api.GetAsync<MetricResponse>(ApiClient.PathOf("metrics", parsed.GetRequiredValue(_name)));
        string[] columns =
        [
            nameof(PointResponse.Time), nameof(PointResponse.Value), nameof(PointResponse.Kind),
            nameof(PointResponse.Message),
        ];
        Output.Items(metric.Points ?? [], WantsJson(parsed), columns);
        return CommandLine.Success;
    }

    private async Task<int> DeleteAsync(ParseResult parsed, ApiClient api)
    {
        var name = parsed.GetRequiredValue(_name);
        await api.DeleteAsync(ApiClient.PathOf("metrics", name));
        return ReportDeletion(parsed, "name", name, $"Metric {name} is deleted.");
    }
}
