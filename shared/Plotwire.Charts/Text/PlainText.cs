using System.Text;

namespace Plotwire.Charts;

/// <summary>Makes users' text safe to draw, to write into XML and to quote in a message.</summary>
internal static class PlainText
{
    public const string Ellipsis = "\u2026";
    public const int LabelLength = 120;

    /// <summary>One line of valid Unicode, at most <paramref name="longest"/> characters long.</summary>
    public static string Clean(string text, int longest)
    {
        if (text.Length <= longest && !text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var room = text.Length <= longest ? longest : longest - Ellipsis.Length;
        var clean = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            if (clean.Length + rune.Utf16SequenceLength > room)
            {
                return clean + Ellipsis;
            }

            var unprintable = Rune.IsControl(rune) || rune.Value is 0x2028 or 0x2029 or 0xFFFE or 0xFFFF;
            clean.Append(unprintable ? new Rune(' ') : rune);
        }

        return clean.ToString();
    }

    /// <summary>Cleans a name for drawing. It stays long, because the layout shortens names and warns.</summary>
    public static string Label(string text) => Clean(text, JobOption.MaxTextLength);

    public static string Quote(string text) => $"'{Clean(text, 60)}'";

    public static string Capitalize(string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>Joins the non-empty parts with a middle dot. Returns null if all are empty.</summary>
    public static string? Join(params string?[] parts) =>
        string.Join(" \u00B7 ", parts.Where(part => !string.IsNullOrEmpty(part))) is { Length: > 0 } line ? line : null;

    /// <summary>"a, b and c", or "a, b, c and 5 more".</summary>
    public static string List(IEnumerable<string> items, int count, int most = 5)
    {
        var shown = items.Take(most).ToList();
        if (count > shown.Count)
        {
            shown.Add($"{NumberWriter.Count(count - shown.Count)} more");
        }

        return shown.Count < 2 ? string.Concat(shown) : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }
}
