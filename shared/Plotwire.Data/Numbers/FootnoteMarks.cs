using System.Text.RegularExpressions;

namespace Plotwire.Data;

/// <summary>
/// Recognises the marks on numbers in statistical tables: a flag or a footnote as in <c>2.5*</c>, <c>2.5 p</c> and
/// <c>2.5[1]</c>, or a bound as in <c>&lt;0.5</c> and <c>1,000+</c>.
/// </summary>
internal static partial class FootnoteMarks
{
    private const int MaxTextLength = 40;

    /// <summary>The number without its marks, or an empty span if the text has no marks.</summary>
    public static ReadOnlySpan<char> WithoutMarks(ReadOnlySpan<char> text)
    {
        if (text.Length >= MaxTextLength || !text.ContainsAnyInRange('0', '9'))
        {
            return [];
        }

        var figure = text.TrimStart("<>≤≥=~≈*†").TrimStart();
        foreach (var mark in Mark().EnumerateMatches(figure))
        {
            return figure[..mark.Index];
        }

        return figure.Length < text.Length ? figure : [];
    }

    /// <summary>Whether the mark joins the digits as in a label: <c>720p</c>, <c>12E</c>, <c>65+</c>.</summary>
    public static bool IsAttached(ReadOnlySpan<char> text) =>
        text is [.., >= '0' and <= '9', 'p' or 'r' or 'e' or 'E'] or [_, '+'] or [_, _, '+'];

    /// <summary>Only a few letters count as a mark without a space: <c>1.2b</c> may mean billions.</summary>
    [GeneratedRegex(
        @"(?<=[0-9%)])(?: ?\^?[*†‡§#]{1,3}|[ ^]?\[[\w ,]{1,12}\]| ?\((?:[a-zA-Z]{1,2}|est\.?|prov\.?)\)| \(?[0-9]\)"
        + @"| ?[¹²³⁴-⁹⁰ᵃ-ᶻʳ]{1,2}⁾?|\^[0-9]{1,2}| [bcdefinpruz]{1,3}| [EPR]| est\.?|[preE+])\z")]
    private static partial Regex Mark();
}
