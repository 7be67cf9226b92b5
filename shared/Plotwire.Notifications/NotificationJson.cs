using Plotwire.Core.Contract;
using Plotwire.Core.Egress;

namespace Plotwire.Notifications;

/// <summary>A notification as users write it, which is also how it travels on the topic.</summary>
internal static class NotificationJson
{
    public const string InvalidCode = "invalid_notification";
    public const int MaxSubjectLength = 1_000;
    public const int MaxBodyLength = 100_000;
    public const int MaxKeyLength = 255;

    private const int Format = 1;
    private const int MaxLinkLength = 1_000;

    /// <exception cref="JobException">A field is unknown, or has a value that it cannot take.</exception>
    public static Notification Read(JsonElement json, bool needsChannels = true)
    {
        var read = new FieldReader(json, InvalidCode);
        read.Text("format", $"{Format}, the only one that this release reads", text => text == $"{Format}");
        read.AllowOnly(NotificationContract.Default.NotificationRequest);

        var channels = read.Value("channels") is { } names ? ChannelNames.ListFrom(names) : [];
        if (channels is null || (needsChannels && channels.Length == 0))
        {
            throw read.Invalid("channels", $"{ChannelNames.ListRule}, and not empty");
        }

        var link = read.Text(
            "link", $"an http or https URL of at most {MaxLinkLength} characters", text => LinkFrom(text) is not null);
        var notification = new Notification(channels)
        {
            Subject = read.Text("subject", MaxSubjectLength),
            Body = read.Text("body", MaxBodyLength),
            Context = read.Object("context"),
            Chart = read.Object("chart"),
            Link = LinkFrom(link),
            Kind = read.Choice<NotificationKind>("kind") ?? default,
            Severity = read.Choice<Severity>("severity") ?? default,
            Thread = Key(read, "thread"),
            State = read.Choice<IncidentState>("state") ?? default,
            Options = read.Nested("options") is { } options ? ReadOptions(options) : [],
            IdempotencyKey = Key(read, "idempotency_key"),
        };
        return notification is { State: not IncidentState.Triggered, Thread: null }
            ? throw read.Invalid("thread", "given, to identify the incident that the state applies to")
            : notification;
    }

    public static ReadOnlyMemory<byte> Write(Notification notification) => PlainJson.Serialize(
        new NotificationRequest(
            Format,
            notification.Channels,
            notification.Subject,
            notification.Body,
            RawJson.Of(notification.Context),
            RawJson.Of(notification.Chart),
            notification.Link?.AbsoluteUri,
            notification.Kind,
            notification.Severity,
            notification.Thread,
            notification.State,
            notification.Options,
            notification.IdempotencyKey),
        NotificationContract.Default.NotificationRequest);

    /// <returns>Null if the text cannot be a notification's link.</returns>
    public static Uri? LinkFrom(string? text) =>
        WebUrl.Parse(text) is { AbsoluteUri.Length: <= MaxLinkLength } url ? url : null;

    private static string? Key(FieldReader read, string name) =>
        read.Text(name, $"1 to {MaxKeyLength} characters", text => text.Length is >= 1 and <= MaxKeyLength);

    private static Dictionary<string, string> ReadOptions(FieldReader read)
    {
        read.AllowOnly([.. NotificationOptions.Rules.Keys]);
        var options = new Dictionary<string, string>();
        foreach (var (name, (rule, isValid)) in NotificationOptions.Rules)
        {
            if (read.Text(name, rule, isValid) is { } value)
            {
                options[name] = value;
            }
        }

        return options;
    }
}
