using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using HarfBuzzSharp;

namespace Plotwire.Charts;

/// <summary>Turns text into glyphs: finds its directions and fonts, then lets HarfBuzz join and kern it.</summary>
internal static class TextShaper
{
    private const int MaxCached = 4096;
    private const int MaxCachedLength = 48;

    // Tabular (equal-width) digits keep the labels of a vertical axis aligned.
    private static readonly Feature[] NumberFeatures = [new(new Tag('t', 'n', 'u', 'm'), 1)];

    private static readonly ConcurrentDictionary<string, TextLine>[] Cache = [new(), new()];
    private static int cachedCount;

    public static TextLine Shape(string text, bool bold)
    {
        var cache = Cache[bold ? 1 : 0];
        if (cache.TryGetValue(text, out var line))
        {
            return line;
        }

        line = ShapeUncached(text, bold);
        if (text.Length <= MaxCachedLength)
        {
            // One chart refills the cache with the common labels, so clearing all of it is a good enough eviction.
            if (Interlocked.Increment(ref cachedCount) % MaxCached == 0)
            {
                Array.ForEach(Cache, lines => lines.Clear());
            }

            cache[text] = line;
        }

        return line;
    }

    /// <summary>Whether text is numeric, such as "1,250.5" or "09:30", and so uses equal-width digits.</summary>
    public static bool IsNumeric(string text) =>
        text.Length > 0 && char.IsAsciiDigit(text[^1])
            && !text.Skip(1).Any(letter => letter is not (',' or '.' or (>= '0' and <= ':')));

    private static TextLine ShapeUncached(string text, bool bold)
    {
        var levels = Bidi.Levels(text, out var rightToLeft);
        var missing = new List<int>();
        var pieces = Itemize(text, levels, bold, missing);
        if (levels is not null)
        {
            Bidi.Reorder(pieces, piece => piece.Level);
        }

        var pen = 0f;
        var runs = new GlyphRun[pieces.Count];
        for (var i = 0; i < runs.Length; i++)
        {
            runs[i] = ShapeRun(text, pieces[i], ref pen);
        }

        return new TextLine(text, runs, pen, rightToLeft, [.. missing]);
    }

    /// <summary>Splits text into runs wherever its font or its direction changes.</summary>
    private static List<TextRun> Itemize(string text, byte[]? levels, bool bold, List<int> missing)
    {
        var japanese = levels is null && text.AsSpan().ContainsAnyInRange('\u3041', '\u30FF');
        var pieces = new List<TextRun>();
        var at = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            var last = pieces.Count > 0 ? pieces[^1] : null;
            var typeface = last is not null && StaysWith(last.Typeface, rune)
                ? last.Typeface
                : Typeface.For(rune.Value, bold, japanese);
            if (typeface is null && !IsInvisible(rune))
            {
                missing.Add(rune.Value);
            }

            typeface ??= Typeface.Main(bold);
            var level = levels?[at] ?? 0;
            if (last is null || last.Typeface != typeface || last.Level != level)
            {
                pieces.Add(last = new TextRun(typeface, level, at));
            }

            at += rune.Utf16SequenceLength;
            last.End = at;
        }

        return pieces;
    }

    /// <summary>Accents and joiners must be shaped with the letter before them.</summary>
    private static bool StaysWith(Typeface typeface, Rune rune) =>
        IsInvisible(rune)
            || (Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark && typeface.Has(rune.Value));

    private static bool IsInvisible(Rune rune) =>
        Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format || rune.Value is >= 0xFE00 and <= 0xFE0F;

    private static GlyphRun ShapeRun(string text, TextRun piece, ref float pen)
    {
        using var buffer = new HarfBuzzSharp.Buffer();
        buffer.AddUtf16(text, piece.Start, piece.End - piece.Start);
        buffer.Direction = piece.Level % 2 == 1 ? Direction.RightToLeft : Direction.LeftToRight;

        // Left unset, the language would come from the host's locale.
        buffer.Language = Undetermined;
        buffer.GuessSegmentProperties();
        piece.Typeface.Shaper.Shape(buffer, IsNumeric(text) ? NumberFeatures : []);

        var infos = buffer.GetGlyphInfoSpan();
        var positions = buffer.GetGlyphPositionSpan();
        var em = (float)piece.Typeface.UnitsPerEm;
        var run = new GlyphRun(piece.Typeface, new ushort[infos.Length], new SKPoint[infos.Length]);
        for (var i = 0; i < infos.Length; i++)
        {
            run.Glyphs[i] = (ushort)infos[i].Codepoint;
            run.Places[i] = new SKPoint(pen + (positions[i].XOffset / em), -positions[i].YOffset / em);
            pen += positions[i].XAdvance / em;
        }

        return run;
    }

    private static Language Undetermined { get; } = new("und");

    private sealed record TextRun(Typeface Typeface, byte Level, int Start)
    {
        public int End { get; set; }
    }
}
