namespace Plotwire.Data;

/// <summary>Turns the full-width characters of East Asian keyboards, and every kind of space, into ASCII.</summary>
internal static class FullWidthText
{
    public static char Of(char letter) =>
        char.IsAscii(letter) ? letter
        : letter is >= '！' and <= '～' ? (char)(letter - '！' + '!')
        : char.IsWhiteSpace(letter) ? ' '
        : letter;

    public static ReadOnlySpan<char> Copy(ReadOnlySpan<char> text, Span<char> buffer)
    {
        for (var at = 0; at < text.Length; at++)
        {
            buffer[at] = Of(text[at]);
        }

        return buffer[..text.Length];
    }
}
