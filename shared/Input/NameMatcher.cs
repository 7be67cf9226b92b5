using System.Text;

namespace Plotwire.Input;

/// <summary>Compares names the way people write them.</summary>
internal static class NameMatcher
{
    private const int MaxNameLength = 64;
    private const int MinAbbreviationLength = 3;
    private const double MaxShareOfEdits = 1.0 / 3;

    /// <summary>Makes <c>Heikin-Ashi</c>, <c>heikin_ashi</c> and <c>heikinAshi</c> one name.</summary>
    public static string Fold(string name)
    {
        Span<char> folded = stackalloc char[MaxNameLength];
        var length = 0;
        foreach (var letter in name)
        {
            if (letter is not ('_' or '-' or ' ') && length < folded.Length)
            {
                folded[length++] = char.ToLowerInvariant(letter);
            }
        }

        return new string(folded[..length]);
    }

    public static bool Matches(string name, params ReadOnlySpan<string> spellings)
    {
        var folded = Fold(name);
        foreach (var spelling in spellings)
        {
            if (Fold(spelling) == folded)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A sentence, with a space before it, that suggests a close name. It is empty if none is close.</summary>
    public static string DidYouMean(string name, IEnumerable<string> known) =>
        Closest(name, known) is { } closest ? $" Did you mean '{Shorten(closest)}'?" : "";

    /// <summary>
    /// The known name that was probably meant, or null. A name is close if at most a third of its letters differ, or
    /// if it is the only one with a word that starts with what was written, as "Net revenue" does for "revenue".
    /// </summary>
    public static string? Closest(string name, IEnumerable<string> known)
    {
        var folded = Fold(name);
        var candidates = known.Distinct().ToList();
        var nearest = candidates.MinBy(candidate => Distance(folded, Fold(candidate)));
        if (nearest is not null && Distance(folded, Fold(nearest)) <= MaxShareOfEdits)
        {
            return nearest;
        }

        return folded.Length >= MinAbbreviationLength
            && candidates.FindAll(candidate => HasWordStartingWith(candidate, folded)) is [var only]
                ? only
                : null;
    }

    // The known names may be a user's columns, which can be long and can hold control characters.
    private static string Shorten(string name) => string.Concat(name.EnumerateRunes()
        .Take(MaxNameLength)
        .Select(rune => Rune.IsControl(rune) ? " " : rune.ToString()));

    private static bool HasWordStartingWith(string name, string start) =>
        Enumerable.Range(0, Math.Min(name.Length, MaxNameLength))
            .Where(at => at == 0 || !char.IsLetterOrDigit(name[at - 1]))
            .Any(at => Fold(name[at..]).StartsWith(start, StringComparison.Ordinal));

    /// <summary>Counts edits. A swap of two adjacent letters, the most common typo, is one edit.</summary>
    private static double Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var replace = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(replace, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        // Relative to length, or every short name would be nearest to "x".
        return edits[a.Length, b.Length] / (double)Math.Max(1, Math.Max(a.Length, b.Length));
    }
}
