using System.Globalization;

namespace Plotwire.Charts;

/// <summary>The lines that a text was broken into, and whether some of the text is missing from them.</summary>
internal sealed record WrappedText(List<string> Lines, bool IsCut);

/// <summary>Measures text and fits it into a width.</summary>
internal static class TextFitting
{
    public static float Width(this TextStyle style, string text) => TextShaper.Shape(text, style.Bold).Ems * style.Size;

    /// <summary>The text, or as much of it as fits before an ellipsis, or nothing.</summary>
    public static string Shorten(this TextStyle style, string text, float width)
    {
        if (style.Width(text) <= width)
        {
            return text;
        }

        var length = LongestPrefix(style, text, PlainText.Ellipsis, width);
        return length == 0 ? "" : text[..length].TrimEnd() + PlainText.Ellipsis;
    }

    /// <summary>Breaks text into lines, keeping its own line breaks. The last line is shortened if need be.</summary>
    /// <param name="style">The size and weight of the text.</param>
    /// <param name="text">The text.</param>
    /// <param name="width">The width of a line.</param>
    /// <param name="mostLines">The number of lines that there is room for, which may be 0.</param>
    /// <param name="splitsWords">Whether a word that is wider than a line continues on the next line.</param>
    public static WrappedText Wrap(
        this TextStyle style, string text, float width, int mostLines, bool splitsWords = false)
    {
        var lines = new List<string>();
        text = text.Trim();
        while (lines.Count < mostLines - 1 && FirstLineLength(style, text, width, splitsWords) is > 0 and var length)
        {
            lines.Add(text[..length].TrimEnd());
            text = text[length..].TrimStart();
        }

        text = text.Replace('\n', ' ');
        var last = mostLines > 0 ? style.Shorten(text, width) : "";
        if (last.Length > 0)
        {
            lines.Add(last);
        }

        return new WrappedText(lines, IsCut: last != text);
    }

    /// <summary>The length of a text's first line, or 0 if it has no place to break.</summary>
    private static int FirstLineLength(TextStyle style, string text, float width, bool splitsWords)
    {
        var paragraph = text.IndexOf('\n') is >= 0 and var end ? text[..end] : text;
        if (style.Width(paragraph) <= width)
        {
            return paragraph.Length;
        }

        var fitting = LongestPrefix(style, paragraph, "", width);
        for (var length = fitting; length > 0; length--)
        {
            // Chinese and Japanese have no spaces, and break anywhere.
            if (paragraph[length] == ' ' || (length == fitting && paragraph[length - 1] >= '\u3000'))
            {
                return length;
            }
        }

        var afterSeparator = paragraph.AsSpan(0, fitting).LastIndexOfAny('-', '/', '_') + 1;
        return afterSeparator > 1 ? afterSeparator : splitsWords ? fitting : 0;
    }

    /// <summary>
    /// The length of the longest prefix that fits together with the ending. A letter is never split from its accent.
    /// </summary>
    private static int LongestPrefix(TextStyle style, string text, string ending, float width)
    {
        var cuts = StringInfo.ParseCombiningCharacters(text);
        var (fits, tooLong) = (0, cuts.Length);
        while (tooLong - fits > 1)
        {
            var middle = (fits + tooLong) / 2;
            (fits, tooLong) = style.Width(text[..cuts[middle]] + ending) <= width ? (middle, tooLong) : (fits, middle);
        }

        return cuts.Length == 0 ? 0 : cuts[fits];
    }
}
