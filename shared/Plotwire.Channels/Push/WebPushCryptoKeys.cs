using System.Buffers.Text;
using System.Security.Cryptography;

namespace Plotwire.Channels.Push;

/// <summary>P-256 keys in the raw forms that browsers and Web Push tools use.</summary>
internal static class WebPushCryptoKeys
{
    private const byte Uncompressed = 4;

    /// <summary>Browsers give base64url, and some pages turn that into plain base64.</summary>
    /// <exception cref="FormatException">The text is neither base64url nor base64.</exception>
    public static byte[] Decode(string text) => Base64Url.DecodeFromChars(text.Replace('+', '-').Replace('/', '_'));

    public static ECParameters Public(byte[] point) => point is [Uncompressed, ..] and { Length: 65 }
        ? new() { Curve = ECCurve.NamedCurves.nistP256, Q = new ECPoint { X = point[1..33], Y = point[33..] } }
        : throw new FormatException("A public key has 65 bytes.");

    public static ECParameters Private(byte[] scalar) => scalar.Length == 32
        ? new() { Curve = ECCurve.NamedCurves.nistP256, D = scalar }
        : throw new FormatException("A private key has 32 bytes.");

    public static byte[] PointOf(ECAlgorithm key)
    {
        var point = key.ExportParameters(includePrivateParameters: false).Q;
        return [Uncompressed, .. point.X!, .. point.Y!];
    }
}
