using System.Globalization;

namespace Plotwire.Charts;

/// <summary>Shortens several names so that a reader can still tell them apart.</summary>
internal static class NameShortening
{
    private const int MaxRounds = 4;

    /// <summary>The fraction of the width that is used for a prefix that several names share.</summary>
    private const float CommonShare = 0.45f;

    /// <summary>
    /// Shortens each name to the width. Names are cut at the end. If that makes names equal, their shared middle part
    /// is cut instead. A name that cannot be made unique in this width is returned empty.
    /// </summary>
    public static string[] ShortenDistinctly(this TextStyle style, IReadOnlyList<string> names, float width)
    {
        var drafts = names.Distinct()
            .ToDictionary(name => name, name => new ShortenedName(name, style.Shorten(name, width)));
        for (var round = 0; Clashes(drafts.Values) is { Count: > 0 } clashes; round++)
        {
            foreach (var clash in clashes)
            {
                if (round < MaxRounds)
                {
                    SkipCommonStart(style, clash, width, toWordStart: round < MaxRounds / 2);
                }
                else
                {
                    clash.ForEach(draft => draft.Text = "");
                }
            }
        }

        return [.. names.Select(name => drafts[name].Text)];
    }

    private static List<List<ShortenedName>> Clashes(IEnumerable<ShortenedName> drafts) =>
    [
        .. drafts.Where(draft => draft.Text.Length > 0)
            .GroupBy(draft => draft.Text, (_, same) => same.ToList())
            .Where(same => same.Count > 1),
    ];

    private static void SkipCommonStart(TextStyle style, List<ShortenedName> clash, float width, bool toWordStart)
    {
        var first = clash[0].Rest;
        var common = clash.Min(draft => Math.Min(draft.Rest.AsSpan().CommonPrefixLength(first), draft.Rest.Length - 1));
        var cut = toWordStart
            ? first.AsSpan(0, common).LastIndexOfAny(" -_/") + 1
            : StringInfo.ParseCombiningCharacters(first).Last(start => start <= common);
        if (cut == 0)
        {
            return;
        }

        // The shared prefix may use the space that the longest differing suffix does not need.
        var room = width - style.Width(clash[0].Start);
        var spare = room - clash.Max(draft => style.Width(draft.Rest[cut..])) - style.Size;
        var start = style.Shorten(first[..cut], Math.Max(spare, room * CommonShare));
        foreach (var draft in clash)
        {
            draft.Start += start.Length > 0 || draft.Start.EndsWith('\u2026') ? start : PlainText.Ellipsis;
            draft.Rest = draft.Rest[cut..];
            var rest = style.Shorten(draft.Rest, width - style.Width(draft.Start) - 1);
            draft.Text = rest.Length > 0 ? draft.Start + rest : "";
        }
    }

    /// <summary>A name while it is being shortened.</summary>
    private sealed class ShortenedName(string name, string text)
    {
        /// <summary>The start of the text, which will not be shortened again.</summary>
        public string Start { get; set; } = "";

        /// <summary>The part of the name that follows <see cref="Start"/>.</summary>
        public string Rest { get; set; } = name;

        public string Text { get; set; } = text;
    }
}
