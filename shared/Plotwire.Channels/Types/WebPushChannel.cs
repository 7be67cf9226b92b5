using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Plotwire.Channels.Push;
using Plotwire.Channels.Sending;
using Plotwire.Channels.Text;
using Plotwire.Notifications;

namespace Plotwire.Channels.Types;

/// <summary>One browser's push subscription. The payload is what a service worker passes to showNotification.</summary>
internal sealed class WebPushChannel(ChannelHttpClient http, TimeProvider clock) : ChannelType
{
    private const int MaxTitleLength = 150;
    private const string OneDay = "86400";

    public override string Name => "web_push";

    public override IReadOnlyList<ChannelField> Fields { get; } =
    [
        ChannelField.Url,
        Key("p256dh", "the subscription's public key", bytes => IsOnCurve(WebPushCryptoKeys.Public(bytes))),
        Key("auth", "the subscription's secret of 16 bytes", bytes => bytes.Length == 16),
        Key(
            "vapid_private_key",
            "your VAPID private key of 32 bytes",
            bytes => IsOnCurve(WebPushCryptoKeys.Private(bytes))),
        ChannelField.Matching("contact", "a mailto: or https: address of yours", "(mailto:|https://)[!-~]{3,200}"),
    ];

    public override string Preview(ChannelMessage message) => Encoding.UTF8.GetString(Payload(message).Span);

    public override async Task<SendResult> SendAsync(SendRequest send, CancellationToken cancellation)
    {
        var encrypted = PushCipher.Encrypt(
            Payload(send.Message).Span,
            WebPushCryptoKeys.Decode(send["p256dh"]),
            WebPushCryptoKeys.Decode(send["auth"]));
        var body = ChannelHttpClient.Bytes(encrypted, "application/octet-stream");
        body.Headers.ContentEncoding.Add("aes128gcm");

        void Prepare(HttpRequestMessage request)
        {
            var key = WebPushCryptoKeys.Decode(send["vapid_private_key"]);
            request.Headers.Authorization = new AuthenticationHeaderValue(
                "vapid", Vapid.Credentials(send.Url, send["contact"], key, clock.GetUtcNow()));
            request.Headers.Add("TTL", OneDay);
            request.Headers.Add("Urgency", send.Message.Notification.Severity >= Severity.Error ? "high" : "normal");

            // A device that was off gets only the last message of a thread.
            request.Headers.Add("Topic", send.Message.Incident);
        }

        var reply = await http.PostAsync(send.Url, body, Prepare, cancellation);
        return SendResult.Of("The push service", reply).GoneIf(reply.Status is 404 or 410);
    }

    private static ReadOnlyMemory<byte> Payload(ChannelMessage message) =>
        Payload(message, message.Body.Fit(text => Payload(message, text).Length <= PushCipher.MaxMessageBytes));

    private static ReadOnlyMemory<byte> Payload(ChannelMessage message, RichText text) => PlainJson.Object(json =>
    {
        json.WriteString("title", Excerpt.Of(message.Headline, MaxTitleLength));
        json.WriteString("body", PlainTextWriter.Write(text));
        json.WriteIfPresent("image", message.Chart is { IsImage: true } chart ? chart.Url.AbsoluteUri : null);
        json.WriteIfPresent("url", (message.Notification.Link ?? message.Chart?.Url)?.AbsoluteUri);
        json.WriteString("tag", message.Incident);
    });

    private static bool IsOnCurve(ECParameters parameters)
    {
        using var key = ECDsa.Create(parameters);
        return key.KeySize == 256;
    }

    private static ChannelField Key(string name, string rule, Func<byte[], bool> isValid)
    {
        bool Check(string text)
        {
            try
            {
                return isValid(WebPushCryptoKeys.Decode(text));
            }
            catch (Exception fault) when (fault is FormatException or CryptographicException)
            {
                return false;
            }
        }

        return new ChannelField(name, $"{rule}, in base64url", Check) { IsSecret = true };
    }
}
