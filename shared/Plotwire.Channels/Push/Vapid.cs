using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Plotwire.Core.Egress;

namespace Plotwire.Channels.Push;

/// <summary>Proves to a push service that we hold the key that the browser subscribed with (RFC 8292).</summary>
internal static class Vapid
{
    // Half of the allowed maximum, to tolerate clock skew.
    private static readonly TimeSpan Validity = TimeSpan.FromHours(12);

    /// <summary>The text that follows <c>vapid</c> in the Authorization header.</summary>
    public static string Credentials(Uri endpoint, string contact, byte[] privateKey, DateTimeOffset now)
    {
        var header = Base64Url.EncodeToString("""{"typ":"JWT","alg":"ES256"}"""u8);
        var claims = Base64Url.EncodeToString(PlainJson.Object(json =>
        {
            json.WriteString("aud", GuardedHttpClient.OriginOf(endpoint));
            json.WriteNumber("exp", (now + Validity).ToUnixTimeSeconds());
            json.WriteString("sub", contact);
        }).Span);

        using var key = ECDsa.Create(WebPushCryptoKeys.Private(privateKey));
        var signature = key.SignData(Encoding.ASCII.GetBytes($"{header}.{claims}"), HashAlgorithmName.SHA256);
        return $"t={header}.{claims}.{Base64Url.EncodeToString(signature)}, "
            + $"k={Base64Url.EncodeToString(WebPushCryptoKeys.PointOf(key))}";
    }
}
