using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

internal sealed class NotificationsCommand : ClientCommand
{
    private const string Path = "v1/notifications";
    private const int ListLimit = 20;

    private static readonly string[] Columns =
    [
        nameof(NotificationStatusResponse.Id), nameof(NotificationStatusResponse.Status),
        nameof(NotificationStatusResponse.Kind), nameof(NotificationStatusResponse.CreatedAt),
        nameof(NotificationStatusResponse.Thread),
    ];

    private readonly Argument<string[]> _channels = new("CHANNEL") { Description = "The channels' names." };
    private readonly Argument<string> _id = new("ID") { Description = "The notification." };
    private readonly Option<string?> _context = new("--context") { Description = "A JSON file of the variables." };
    private readonly Option<string?> _chart = new("--chart") { Description = "A JSON file of a job to draw." };
    private readonly Option<bool> _wait = new("--wait") { Description = "Wait until every delivery ends." };
    private readonly Option<TimeSpan> _timeout = SharedOptions.Timeout();

    public NotificationsCommand()
        : base(
            "notifications",
            "Send messages, and see how they went.\nExample: plotwire notifications send team --body '**Hello**'")
    {
        var send = Subcommand(
            "send",
            "Send a message.",
            "team --subject Sales --body 'Up by **12%**' --chart job.json --wait",
            [_channels, _context, _chart, _wait, _timeout]);
        var preview = Subcommand(
            "preview",
            "Show what channels would be sent.",
            "team --body '{{site}} is down' --context site.json",
            [_channels, _context, _chart]);
        var (sendFlags, previewFlags) = (FlagsOf(send), FlagsOf(preview));
        WithAction(this, ListAsync);
        Add(WithAction(send, (parsed, api) => SendAsync(parsed, api, sendFlags)));
        Add(WithAction(preview, (parsed, api) => PreviewAsync(parsed, api, previewFlags)));
        Add(WithAction(Subcommand("list", "List the latest.", "--json"), ListAsync));
        Add(WithAction(
            Subcommand("show", "Show each channel's response.", "7d3e1b0c9a5f4e2d8c6b0a1f3e5d7c9b", _id), ShowAsync));
    }

    private static PassThroughFlags FlagsOf(Command command) => new(
        command,
        [
            ("subject", "One line, with {{variables}}."),
            ("body", "Markdown, with {{variables}}."),
            ("link", "Where to read more."),
            ("severity", "info, warning, error or critical."),
            ("thread", "Messages with the same value form one thread or incident."),
            ("incident_state", "triggered, acknowledged or resolved."),
            ("idempotency_key", "A repeat with the same key sends nothing."),
        ]);

    private static async Task<JsonElement?> ReadObjectAsync(string? path) =>
        path is null ? null : await InputFiles.ReadObjectAsync(path);

    private async Task<int> SendAsync(ParseResult parsed, ApiClient api, PassThroughFlags flags)
    {
        var sent = await api.PostAsync<NotificationStatusResponse>(Path, await BodyOfAsync(parsed, flags));
        if (parsed.GetValue(_wait))
        {
            sent = await api.WaitAsync<NotificationStatusResponse>(
                $"{Path}/{sent.Id}", now => now.Status == NotificationProgress.Pending, parsed.GetValue(_timeout));
        }

        Report(parsed, sent);
        return sent.Status is NotificationProgress.Pending or NotificationProgress.Delivered
            ? CommandLine.Success
            : CommandLine.BadInput;
    }

    private async Task<int> PreviewAsync(ParseResult parsed, ApiClient api, PassThroughFlags flags)
    {
        var answer = await api.PostAsync<NotificationPreviewResponse>(
            $"{Path}/preview", await BodyOfAsync(parsed, flags));
        if (WantsJson(parsed))
        {
            Output.Json(answer);
            return CommandLine.Success;
        }

        foreach (var preview in answer.Previews)
        {
            Output.Line($"{preview.Channel ?? preview.Type}: {preview.Subject}");
            Array.ForEach(preview.Content.Split('\n'), line => Output.Line($"  {line}"));
            Output.Line();
        }

        return CommandLine.Success;
    }

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api)
    {
        Output.Items(await api.ListAsync<NotificationStatusResponse>(Path, ListLimit), WantsJson(parsed), Columns);
        return CommandLine.Success;
    }

    private async Task<int> ShowAsync(ParseResult parsed, ApiClient api)
    {
        Report(parsed, await api.GetAsync<NotificationStatusResponse>(
            ApiClient.PathOf("notifications", parsed.GetRequiredValue(_id))));
        return CommandLine.Success;
    }

    private async Task<ReadOnlyMemory<byte>> BodyOfAsync(ParseResult parsed, PassThroughFlags flags)
    {
        (string Name, JsonElement? Value)[] objects =
        [
            ("context", await ReadObjectAsync(parsed.GetValue(_context))),
            ("chart", await ReadObjectAsync(parsed.GetValue(_chart))),
        ];
        return PlainJson.Object(json =>
        {
            json.WriteArray("channels", parsed.GetValue(_channels) ?? [], json.WriteStringValue);
            foreach (var (name, value) in flags.Given(parsed))
            {
                // --state is the folder of serve, here as in every command.
                json.WriteString(name == "incident_state" ? "state" : name, value);
            }

            foreach (var (name, value) in objects.Where(entry => entry.Value is not null))
            {
                json.WritePropertyName(name);
                value!.Value.WriteTo(json);
            }
        });
    }

    private void Report(ParseResult parsed, NotificationStatusResponse notification)
    {
        if (WantsJson(parsed))
        {
            Output.Json(notification);
            return;
        }

        Output.Line($"Notification {notification.Id} is {PlainJson.NameOf(notification.Status)}.");
        foreach (var delivery in notification.Deliveries)
        {
            Output.Line($"  {ResultPrinter.Describe(delivery)}");
        }

        Output.Warnings(
            notification.ChartError is { } error ? [$"The message was sent without its chart. {error}"] : []);
    }
}
