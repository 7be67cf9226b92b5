using System.Text;

namespace Plotwire.Data;

/// <summary>
/// Converts text to UTF-8 that a strict JSON parser accepts: Python's <c>NaN</c> and <c>Infinity</c> become null, and
/// line comments and code fences are removed. Also counts values, because each parsed value takes memory.
/// </summary>
internal sealed class LenientJson(TextReader text, ReadOptions limits) : SequentialStream
{
    private const int ChunkLength = 16 * 1024;

    private readonly char[] input = new char[ChunkLength];
    private readonly char[] output = new char[(ChunkLength * 4) + 1];
    private readonly byte[] bytes = new byte[ChunkLength * 5];
    private readonly Encoder encoder = Encoding.UTF8.GetEncoder();
    private ReadOnlyMemory<byte> pending;
    private ScanState state;
    private long tokenCount;

    private enum ScanState
    {
        Between,
        InString,
        AfterBackslash,
        AfterMinus,
        AfterSlash,
        InWord,
        InComment,
    }

    /// <summary>Resets the value count. Call it when the parsed values are no longer in memory.</summary>
    public void ResetTokenCount() => tokenCount = 0;

    public override int Read(Span<byte> buffer)
    {
        while (pending.IsEmpty && text.Read(input) is > 0 and var count)
        {
            var length = Repair(input.AsSpan(0, count));
            pending = bytes.AsMemory(0, encoder.GetBytes(output.AsSpan(0, length), bytes, flush: false));
            if (tokenCount > Math.Max(limits.MaxCells / 4, ChunkLength))
            {
                throw TableException.LimitExceeded(
                    $"The JSON document is past the limit of {limits.MaxCells / 4:N0} names and values in one piece. "
                    + "An array of records at the top, JSON Lines and CSV may be larger.");
            }
        }

        var piece = pending.Span[..Math.Min(pending.Length, buffer.Length)];
        piece.CopyTo(buffer);
        pending = pending[piece.Length..];
        return piece.Length;
    }

    private int Repair(ReadOnlySpan<char> piece)
    {
        var length = 0;
        foreach (var letter in piece)
        {
            var isBreak = letter is '\n' or '\r';
            switch (state)
            {
                case ScanState.InString or ScanState.AfterBackslash:
                    // A line break ends a string, so that one invalid line does not affect the next.
                    state = isBreak || (state == ScanState.InString && letter == '"') ? ScanState.Between
                        : state == ScanState.InString && letter == '\\' ? ScanState.AfterBackslash
                        : ScanState.InString;
                    output[length++] = letter;
                    continue;
                case ScanState.InComment when !isBreak:
                case ScanState.InWord when char.IsAsciiLetter(letter):
                    continue;
                case ScanState.AfterSlash when letter == '/':
                    state = ScanState.InComment;
                    continue;
                case ScanState.AfterSlash:
                case ScanState.AfterMinus when letter != 'I':
                    output[length++] = state == ScanState.AfterSlash ? '/' : '-';
                    break;
            }

            state = letter switch
            {
                '"' => ScanState.InString,
                '-' => ScanState.AfterMinus,
                '/' => ScanState.AfterSlash,
                '`' => ScanState.InComment,
                'N' or 'I' => ScanState.InWord,
                _ => ScanState.Between,
            };
            tokenCount += letter is ',' or ':' or '[' or '{' ? 1 : 0;
            if (state == ScanState.InWord)
            {
                "null".CopyTo(output.AsSpan(length));
                length += 4;
            }
            else if (state is ScanState.Between or ScanState.InString)
            {
                output[length++] = letter;
            }
        }

        return length;
    }
}
