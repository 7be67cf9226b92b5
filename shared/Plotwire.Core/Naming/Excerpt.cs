namespace Plotwire.Core.Naming;

/// <summary>Shortens user input that is quoted in a message.</summary>
internal static class Excerpt
{
    /// <summary>Text that cannot start a new line, move a terminal's cursor or retitle its window.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? '\uFFFD' : letter));

    public static string Of(string text, int length = 80)
    {
        if (text.Length <= length)
        {
            return text;
        }

        var end = char.IsHighSurrogate(text[length - 2]) ? length - 2 : length - 1;
        return string.Concat(text.AsSpan(0, end), "…");
    }
}
