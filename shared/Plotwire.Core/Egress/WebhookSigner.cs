using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Plotwire.Core.Egress;

/// <summary>Signs requests as Standard Webhooks specifies. During a rotation, each secret adds a signature.</summary>
internal sealed class WebhookSigner
{
    private const string Prefix = "whsec_";

    private readonly byte[][] _secrets;

    private WebhookSigner(byte[][] secrets) => _secrets = secrets;

    public static string NewSecret() => Prefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    /// <summary>Reads secrets that are separated by commas or spaces.</summary>
    /// <exception cref="FormatException">One of them is malformed. The message does not repeat it.</exception>
    public static WebhookSigner Parse(string secrets) =>
        secrets.Split([',', ' ', '\n'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } parts
            ? new([.. parts.Select(Decode)])
            : throw new FormatException("It holds no secret.");

    public WebhookSigner With(WebhookSigner? other) => new([.. _secrets, .. other?._secrets ?? []]);

    public void Sign(HttpRequestMessage request, string id, DateTimeOffset time, ReadOnlySpan<byte> body)
    {
        var timestamp = time.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        byte[] signed = [.. Encoding.UTF8.GetBytes($"{id}.{timestamp}."), .. body];
        var signatures = _secrets.Select(secret => $"v1,{Convert.ToBase64String(HMACSHA256.HashData(secret, signed))}");

        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", timestamp);
        request.Headers.Add("webhook-signature", string.Join(' ', signatures));
    }

    private static byte[] Decode(string secret)
    {
        var isPrefixed = secret.StartsWith(Prefix, StringComparison.Ordinal);
        var encoded = isPrefixed ? secret[Prefix.Length..] : secret;
        if (encoded.Length > 0 && Base64.IsValid(encoded))
        {
            return Convert.FromBase64String(encoded);
        }

        // Verifiers call this a raw secret.
        return isPrefixed
            ? throw new FormatException($"What follows {Prefix} must be base64, as from `openssl rand -base64 32`.")
            : Encoding.UTF8.GetBytes(secret);
    }
}
