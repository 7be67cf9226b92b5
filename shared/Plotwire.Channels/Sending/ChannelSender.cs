using System.Text.Json;
using Plotwire.Channels.Storage;
using Plotwire.Core.Egress;
using Plotwire.Core.Naming;

namespace Plotwire.Channels.Sending;

/// <summary>
/// Makes one attempt through a channel's type, takes the secrets out of the answer, and keeps what that answer says of
/// the channel itself: that it is gone, has moved, or wants a pause.
/// </summary>
internal sealed class ChannelSender(ChannelTypes types, ChannelStore channels, TimeProvider clock)
{
    private const int LongestAnswer = 400;
    private const int ShortestSecret = 4;

    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(24);

    public Task<SendResult> SendAsync(Channel channel, SendRequest send, CancellationToken cancellation) =>
        AttemptAsync(channel, send, type => type.SendAsync(send, cancellation));

    public Task<SendResult> VerifyAsync(Channel channel, SendRequest send, CancellationToken cancellation) =>
        AttemptAsync(channel, send, type => type.VerifyAsync(send, cancellation));

    // A service may repeat what we sent it, whole or in part.
    private static string Scrub(string answer, ChannelType type, SendRequest send) => Excerpt.Of(
        Excerpt.Printable(type.Fields
            .Where(field => field.IsSecret)
            .SelectMany(field => SecretsIn(send.Optional(field.Name) ?? ""))
            .Where(secret => secret.Length >= ShortestSecret)
            .OrderByDescending(secret => secret.Length)
            .Aggregate(SecretRedaction.Redact(answer), (text, secret) => text.Replace(secret, SecretRedaction.Mask))),
        LongestAnswer);

    private static string[] SecretsIn(string value)
    {
        if (!Uri.TryCreate(value, UriKind.Absolute, out var url) || url.Host.Length == 0)
        {
            return [value, Uri.EscapeDataString(value), JsonEncodedText.Encode(value).Value, .. value.Split(':')];
        }

        // A short part of a path is a word such as "hooks", which an answer may need.
        var path = url.PathAndQuery.Split('/', '?', '&', '=').Where(part => part.Length > 8);
        string[] parts = [.. path, .. url.UserInfo.Split(':')];
        return [.. parts, .. parts.Select(Uri.UnescapeDataString)];
    }

    private async Task<SendResult> AttemptAsync(Channel channel, SendRequest send, Func<ChannelType, Task<SendResult>> attempt)
    {
        var type = types.Of(channel);
        SendResult sendResult;
        try
        {
            sendResult = await attempt(type);
        }
        catch (EgressException fault)
        {
            sendResult = new SendResult(fault.IsRefused ? SendStatus.Forbidden : SendStatus.Unavailable, fault.Message);
        }

        sendResult = sendResult with { Answer = Scrub(sendResult.Answer, type, send) };
        var learned = Learn(channel, send, sendResult);
        if (learned is not null)
        {
            // What we learned was of the old address, if someone has changed it meanwhile.
            await channels.ChangeAsync(
                channel.Key, current => current.Revision == channel.Revision ? learned(current) : null);
        }

        return sendResult;
    }

    private Func<Channel, Channel>? Learn(Channel channel, SendRequest send, SendResult sendResult)
    {
        if (sendResult.Result == SendStatus.Gone)
        {
            return current => current with { DisabledReason = sendResult.Answer };
        }

        if (sendResult is { Result: SendStatus.Throttled, RetryAfter: { Ticks: > 0 } pause })
        {
            var until = clock.GetUtcNow() + (pause < LongestPause ? pause : LongestPause);
            return current => current.PausedUntil > until ? current : current with { PausedUntil = until };
        }

        return channel.Fields.Any(field => send[field.Key] != field.Value)
            ? current => current with { Fields = current.Fields.Keys.ToDictionary(name => name, name => send[name]) }
            : null;
    }
}
