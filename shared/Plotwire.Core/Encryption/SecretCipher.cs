using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Plotwire.Core.Configuration;

namespace Plotwire.Core.Encryption;

/// <summary>
/// Encrypts with AES-256-GCM under <c>PLOTWIRE_CHANNEL_KEY</c>. What is sealed for one purpose, such as one channel,
/// opens for no other, so it cannot be copied into another document or passed off as another link.
/// </summary>
internal sealed class SecretCipher(Settings settings)
{
    private const byte Format = 1;
    private const int NonceSize = 12;
    private const int TagSize = 16;
    private const int HeaderSize = 1 + NonceSize + TagSize;
    private const int ShortestKey = 16;

    private readonly byte[][] _keys = [.. KeysIn(settings).Select(key => HKDF.DeriveKey(
        HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(key), 32, info: "plotwire channels"u8.ToArray()))];

    private byte[][] Keys => _keys.Length > 0
        ? _keys
        : throw new SettingsException($"Channels and probe modules need {Settings.ChannelKeyName} to be set.");

    /// <returns>URL-safe text.</returns>
    public string Encrypt(string text, string purpose)
    {
        var plain = Encoding.UTF8.GetBytes(text);
        var box = new byte[HeaderSize + plain.Length];
        box[0] = Format;
        RandomNumberGenerator.Fill(Nonce(box));
        using var cipher = new AesGcm(Keys[0], TagSize);
        cipher.Encrypt(Nonce(box), plain, box.AsSpan(HeaderSize), Tag(box), Encoding.UTF8.GetBytes(purpose));
        return Base64Url.EncodeToString(box);
    }

    /// <returns>Null unless it was sealed for this purpose, with a key that we still have.</returns>
    public string? Decrypt(string sealedText, string purpose) => DecodeEnvelope(sealedText) is { } box
        ? Keys.Select(key => Decrypt(box, key, purpose)).FirstOrDefault(text => text is not null)
        : null;

    /// <summary>Whether the first key opens it, so that it will outlast the others.</summary>
    public bool UsesCurrentKey(string sealedText, string purpose) =>
        DecodeEnvelope(sealedText) is { } box && Decrypt(box, Keys[0], purpose) is not null;

    private static byte[]? DecodeEnvelope(string sealedText) =>
        Base64Url.IsValid(sealedText)
        && Base64Url.DecodeFromChars(sealedText) is [Format, ..] and { Length: >= HeaderSize } box
            ? box
            : null;

    private static string[] KeysIn(Settings settings)
    {
        var keys = new SettingsReader(settings.Environment).Text(Settings.ChannelKeyName)
            ?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        return keys.All(key => key.Length >= ShortestKey)
            ? keys
            : throw new SettingsException(
                $"{Settings.ChannelKeyName}: Each key has at least {ShortestKey} characters.");
    }

    private static string? Decrypt(byte[] box, byte[] key, string purpose)
    {
        var plain = new byte[box.Length - HeaderSize];
        using var cipher = new AesGcm(key, TagSize);
        try
        {
            cipher.Decrypt(Nonce(box), box.AsSpan(HeaderSize), Tag(box), plain, Encoding.UTF8.GetBytes(purpose));
            return Encoding.UTF8.GetString(plain);
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }
    }

    private static Span<byte> Nonce(byte[] box) => box.AsSpan(1, NonceSize);

    private static Span<byte> Tag(byte[] box) => box.AsSpan(1 + NonceSize, TagSize);
}
