namespace Plotwire.Data;

/// <summary>The texts that programs and people write for a missing value.</summary>
internal static class MissingMarkers
{
    private const string Anywhere = "null n/a na nan nat #n/a <na> \\N - -- — –";

    private const string InPlaceOfValues = "none nil n.a. n.a n.d. n/d nd k.a. s/d . .. ... : ? --- − － ― ー $- "
        + "--:-- --:--:-- … [x] [c] [z] [u] [w] [low] (x) (d) (s) (z) (na) "
        + "missing undefined (null) inf -inf +inf infinity -infinity +infinity ∞ -∞ "
        + "#div/0! #value! #ref! #name? #num! #null! #nv #wert! #n/d #valeur! #¡valor! #valor!";

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> AmongTexts = Index(Anywhere);

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> AmongValues =
        Index($"{Anywhere} {InPlaceOfValues}");

    /// <summary>Whether the text means "missing" in a column of numbers or times.</summary>
    public static bool IsMissingValue(ReadOnlySpan<char> text) =>
        (text.Length <= 9 && AmongValues.Contains(text))
        || text is [':', ' ', >= 'a' and <= 'z'] or [':', ' ', >= 'a' and <= 'z', >= 'a' and <= 'z']
        || (text is ['$' or '€' or '£' or '¥', .., '-'] && text[1..^1].IsWhiteSpace());

    /// <summary>Whether the text means "missing" even in a text column, where <c>None</c> is valid.</summary>
    public static bool IsMissingText(ReadOnlySpan<char> text) =>
        text.Length <= 4 && AmongTexts.Contains(text) && text is not ("Na" or "Nan" or "Nat");

    private static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Index(string markers) =>
        new HashSet<string>(markers.Split(' '), StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();
}
