using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Plotwire.Core.Encryption;

/// <summary>
/// Encrypts with AES-256-GCM under <c>PLOTWIRE_CHANNEL_KEY</c>. Text is bound to a purpose, such as one channel, so it
/// cannot be decrypted after being copied into another document or link.
/// </summary>
internal sealed class SecretCipher(Settings settings)
{
    private const byte Format = 1;
    private const int NonceSize = 12;
    private const int TagSize = 16;
    private const int HeaderSize = 1 + NonceSize + TagSize;
    private const int MinKeyLength = 16;

    private readonly byte[][] _keys = [.. KeysIn(settings).Select(key => HKDF.DeriveKey(
        HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(key), 32, info: "plotwire channels"u8.ToArray()))];

    private byte[][] Keys => _keys.Length > 0
        ? _keys
        : throw new SettingsException($"Secrets cannot be stored or read until {Settings.ChannelKeyName} is set.");

    /// <returns>URL-safe text.</returns>
    public string Encrypt(string text, string purpose)
    {
        var plain = Encoding.UTF8.GetBytes(text);
        var envelope = new byte[HeaderSize + plain.Length];
        envelope[0] = Format;
        RandomNumberGenerator.Fill(Nonce(envelope));
        using var cipher = new AesGcm(Keys[0], TagSize);
        cipher.Encrypt(
            Nonce(envelope), plain, envelope.AsSpan(HeaderSize), Tag(envelope), Encoding.UTF8.GetBytes(purpose));
        return Base64Url.EncodeToString(envelope);
    }

    /// <returns>Null unless the text was encrypted for this purpose, with a key that is still configured.</returns>
    public string? Decrypt(string encrypted, string purpose) => DecodeEnvelope(encrypted) is { } envelope
        ? Keys.Select(key => Decrypt(envelope, key, purpose)).FirstOrDefault(text => text is not null)
        : null;

    /// <summary>Whether the first key decrypts the text, so that the older keys are not needed for it.</summary>
    public bool UsesCurrentKey(string encrypted, string purpose) =>
        DecodeEnvelope(encrypted) is { } envelope && Decrypt(envelope, Keys[0], purpose) is not null;

    private static byte[]? DecodeEnvelope(string encrypted) =>
        Base64Url.IsValid(encrypted)
        && Base64Url.DecodeFromChars(encrypted) is [Format, ..] and { Length: >= HeaderSize } envelope
            ? envelope
            : null;

    private static string[] KeysIn(Settings settings)
    {
        var keys = new SettingsReader(settings.Environment).Text(Settings.ChannelKeyName)
            ?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        return keys.All(key => key.Length >= MinKeyLength)
            ? keys
            : throw new SettingsException(
                $"{Settings.ChannelKeyName}: Each key has at least {MinKeyLength} characters.");
    }

    private static string? Decrypt(byte[] envelope, byte[] key, string purpose)
    {
        var plain = new byte[envelope.Length - HeaderSize];
        using var cipher = new AesGcm(key, TagSize);
        try
        {
            cipher.Decrypt(
                Nonce(envelope), envelope.AsSpan(HeaderSize), Tag(envelope), plain, Encoding.UTF8.GetBytes(purpose));
            return Encoding.UTF8.GetString(plain);
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }
    }

    private static Span<byte> Nonce(byte[] envelope) => envelope.AsSpan(1, NonceSize);

    private static Span<byte> Tag(byte[] envelope) => envelope.AsSpan(1 + NonceSize, TagSize);
}
