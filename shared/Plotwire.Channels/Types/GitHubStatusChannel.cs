using Plotwire.Channels.Sending;
using Plotwire.Notifications;

namespace Plotwire.Channels.Types;

/// <summary>A commit's status: one line, a state, and a link to the details or the chart.</summary>
internal sealed class GitHubStatusChannel(ChannelHttpClient http, TimeProvider clock) : GitHubChannel(http, clock)
{
    private const int MaxDescription = 140;

    public override string Name => "github_status";

    public override IReadOnlyList<ChannelField> Fields { get; } =
    [
        ChannelField.Token,
        Repository,
        FieldFor(NotificationOptions.GitHubSha, "sha"),
        ChannelField.Matching("context", "one line of at most 100 characters", @"\P{C}{1,100}") with
        {
            IsOptional = true,
        },
        ChannelField.OtherHost,
    ];

    // GitHub rejects a description that contains a four-byte character, such as an emoji.
    public override string Preview(ChannelMessage message) =>
        Excerpt.Of(string.Concat(message.Headline.Where(letter => !char.IsSurrogate(letter))), MaxDescription);

    public override async Task<SendResult> SendAsync(SendRequest send, CancellationToken cancellation) =>
        (send.Message.Option(NotificationOptions.GitHubSha) ?? send.Optional("sha")) is { } sha
            ? await PostAsync(send, $"statuses/{sha}", json => Write(json, send), cancellation)
            : new SendResult(SendStatus.Rejected, "Set the channel's sha or options.github_sha.");

    private void Write(Utf8JsonWriter json, SendRequest send)
    {
        var message = send.Message;
        var isBad = message.Notification is { State: not IncidentState.Resolved, Severity: not Severity.Info };
        json.WriteString("state", message.Option(NotificationOptions.GitHubState) ?? (isBad ? "failure" : "success"));
        json.WriteString("context", send.Optional("context") ?? "plotwire");
        json.WriteString("description", Preview(message));
        json.WriteIfPresent("target_url", (message.Notification.Link ?? message.Chart?.Url)?.AbsoluteUri);
    }
}
