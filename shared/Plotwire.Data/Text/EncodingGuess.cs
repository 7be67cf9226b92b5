using System.Buffers;
using System.Text;

namespace Plotwire.Data;

/// <summary>The encoding of a text, and whether anything confirms it.</summary>
internal sealed record EncodingGuess(Encoding Encoding, bool IsCertain)
{
    public static EncodingGuess? FromByteOrderMark(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => new(Encoding.UTF8, true),
        [0xFF, 0xFE, 0, 0, ..] => new(Encoding.UTF32, true),
        [0, 0, 0xFE, 0xFF, ..] => new(new UTF32Encoding(bigEndian: true, byteOrderMark: true), true),
        [0xFF, 0xFE, ..] => new(Encoding.Unicode, true),
        [0xFE, 0xFF, ..] => new(Encoding.BigEndianUnicode, true),
        _ => null,
    };

    /// <summary>Detects UTF-16 without a byte order mark: in digits and separators, every other byte is 0.</summary>
    public static EncodingGuess? FromZeros(ReadOnlySpan<byte> start)
    {
        var pairs = Math.Min(start.Length, 4_096) / 2;
        var (little, big) = (0, 0);
        for (var pair = 0; pair < pairs; pair++)
        {
            var (first, second) = (start[pair * 2], start[(pair * 2) + 1]);
            little += second == 0 && IsPrintable(first) ? 1 : 0;
            big += first == 0 && IsPrintable(second) ? 1 : 0;
        }

        return little * 2 > pairs ? new(Encoding.Unicode, true)
            : big * 2 > pairs ? new(Encoding.BigEndianUnicode, true)
            : null;
    }

    /// <summary>Chooses UTF-8 if most non-ASCII bytes are valid UTF-8, which rarely happens by chance.</summary>
    public static EncodingGuess FromText(ReadOnlySpan<byte> bytes)
    {
        var (valid, invalid) = (0, 0);
        for (var rest = bytes; !rest.IsEmpty;)
        {
            var status = Rune.DecodeFromUtf8(rest, out _, out var length);
            valid += status == OperationStatus.Done && length > 1 ? length - 1 : 0;
            invalid += status == OperationStatus.InvalidData ? 1 : 0;
            rest = rest[length..];
        }

        return valid >= invalid * 2 ? new(Encoding.UTF8, true) : CodePageDetector.Guess(bytes);
    }

    public static bool IsBinary(ReadOnlySpan<byte> start)
    {
        if (FromByteOrderMark(start) is not null || FromZeros(start) is not null)
        {
            return false;
        }

        // Text may have a stray control character, or zeros that pad its end.
        var body = start.TrimEnd((byte)0);
        var controls = 0;
        foreach (var value in body)
        {
            controls += IsPrintable(value) || value is 0x0C or 0x1A or 0x1B ? 0 : 1;
        }

        return controls > 1 + (body.Length / 50) || (body.IsEmpty && !start.IsEmpty)
            || start is [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..] or [0x89, (byte)'P', (byte)'N', (byte)'G', ..];
    }

    private static bool IsPrintable(byte value) => value is >= (byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n';
}
