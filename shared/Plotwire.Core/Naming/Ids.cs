using System.Security.Cryptography;
using System.Text;

namespace Plotwire.Core.Naming;

/// <summary>
/// Makes the 32 hex digits that name what we store. Users' text never becomes a path or a document ID, and keys are
/// spread evenly, as Firestore needs.
/// </summary>
internal static class Ids
{
    private const int Bytes = 16;

    /// <summary>Equal parts give an equal ID. Stored data depends on this, so the algorithm must not change.</summary>
    public static string Of(params ReadOnlySpan<string> parts)
    {
        var text = new StringBuilder();
        foreach (var part in parts)
        {
            text.Append(part.Length).Append(':').Append(part);
        }

        return Of(Encoding.UTF8.GetBytes(text.ToString()));
    }

    public static string Of(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content), 0, Bytes);

    /// <summary>An ID that cannot be guessed.</summary>
    public static string Random() => RandomNumberGenerator.GetHexString(Bytes * 2, lowercase: true);

    public static bool IsValid(string id) => id.Length == Bytes * 2 && id.All(char.IsAsciiHexDigitLower);
}
