using System.Globalization;

namespace Plotwire.Charts;

/// <summary>
/// The Unicode bidirectional algorithm (UAX #9) for one line without explicit embeddings, which is what a title is.
/// Comments give the numbers of its rules.
/// </summary>
internal static class Bidi
{
    private enum BidiClass
    {
        Left,
        Right,
        ArabicLetter,
        Digit,
        ArabicDigit,
        Sign,
        Separator,
        Terminator,
        Mark,
        Neutral,
    }

    /// <summary>Each character's level, odd where it runs right to left; or null if all run left to right.</summary>
    public static byte[]? Levels(string text, out bool rightToLeft)
    {
        rightToLeft = false;
        if (!text.AsSpan().ContainsAnyInRange('\u0590', '\uFEFF') || !HasRightToLeft(text))
        {
            return null;
        }

        // P2: the first strong letter sets the line's direction.
        var kinds = text.Select(KindOf).ToArray();
        rightToLeft = kinds.FirstOrDefault(kind => kind <= BidiClass.ArabicLetter) != BidiClass.Left;
        var line = rightToLeft ? BidiClass.Right : BidiClass.Left;

        ResolveNumbers(kinds, line);
        ResolveBrackets(text, kinds, line);
        ResolveNeutrals(kinds, line);

        // I1, I2
        return Array.ConvertAll(kinds, kind => (byte)(kind == BidiClass.Right ? 1 : kind == line ? 0 : 2));
    }

    /// <summary>L2: puts pieces of a line into the order in which they are seen, left to right.</summary>
    public static void Reorder<T>(List<T> pieces, Func<T, byte> levelOf)
    {
        for (var level = 2; level > 0; level--)
        {
            for (var start = 0; start < pieces.Count; start++)
            {
                var length = pieces.Skip(start).TakeWhile(piece => levelOf(piece) >= level).Count();
                pieces.Reverse(start, length);
                start += length;
            }
        }
    }

    private static bool HasRightToLeft(string text)
    {
        foreach (var letter in text)
        {
            if (KindOf(letter) is BidiClass.Right or BidiClass.ArabicLetter or BidiClass.ArabicDigit)
            {
                return true;
            }
        }

        return false;
    }

    private static void ResolveNumbers(BidiClass[] kinds, BidiClass line)
    {
        // W1 to W3: marks follow their letter, and digits after Arabic letters behave as Arabic digits.
        var strong = line;
        for (var i = 0; i < kinds.Length; i++)
        {
            strong = kinds[i] <= BidiClass.ArabicLetter ? kinds[i] : strong;
            kinds[i] = kinds[i] switch
            {
                BidiClass.Mark => i > 0 ? kinds[i - 1] : line,
                BidiClass.Digit when strong == BidiClass.ArabicLetter => BidiClass.ArabicDigit,
                BidiClass.ArabicLetter => BidiClass.Right,
                var kind => kind,
            };
        }

        // W4: one separator between two digits belongs to the number.
        for (var i = 1; i < kinds.Length - 1; i++)
        {
            if (kinds[i - 1] == kinds[i + 1] && (kinds[i - 1], kinds[i])
                is (BidiClass.Digit, BidiClass.Sign or BidiClass.Separator)
                    or (BidiClass.ArabicDigit, BidiClass.Separator))
            {
                kinds[i] = kinds[i - 1];
            }
        }

        // W5: currency and percent signs next to a digit also belong to the number.
        foreach (var (start, end) in RunsOf(kinds, BidiClass.Terminator))
        {
            if ((start > 0 && kinds[start - 1] == BidiClass.Digit)
                || (end < kinds.Length && kinds[end] == BidiClass.Digit))
            {
                Array.Fill(kinds, BidiClass.Digit, start, end - start);
            }
        }

        // W6, W7
        strong = line;
        for (var i = 0; i < kinds.Length; i++)
        {
            strong = kinds[i] <= BidiClass.Right ? kinds[i] : strong;
            kinds[i] = kinds[i] >= BidiClass.Sign ? BidiClass.Neutral
                : kinds[i] == BidiClass.Digit && strong == BidiClass.Left ? BidiClass.Left
                : kinds[i];
        }
    }

    /// <summary>N0: both brackets of a pair face the same way.</summary>
    private static void ResolveBrackets(string text, BidiClass[] kinds, BidiClass line)
    {
        var open = new Stack<int>();
        var pairs = new List<(int Open, int Close)>();
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] is '(' or '[' or '{')
            {
                open.Push(i);
            }
            else if (open.TryPeek(out var at) && (text[at], text[i]) is ('(', ')') or ('[', ']') or ('{', '}'))
            {
                pairs.Add((open.Pop(), i));
            }
        }

        foreach (var (start, end) in pairs.Order())
        {
            var inside = kinds[start..end].Where(kind => kind != BidiClass.Neutral).Select(DirectionOf).ToList();
            if (inside.Count > 0)
            {
                var before = DirectionOf(kinds[..start].LastOrDefault(kind => kind != BidiClass.Neutral, line));
                kinds[start] = kinds[end] = inside.Contains(line) ? line : before;
            }
        }
    }

    /// <summary>N1, N2: spaces and punctuation follow their neighbours if those agree, or else the line.</summary>
    private static void ResolveNeutrals(BidiClass[] kinds, BidiClass line)
    {
        foreach (var (start, end) in RunsOf(kinds, BidiClass.Neutral))
        {
            var before = start > 0 ? DirectionOf(kinds[start - 1]) : line;
            var after = end < kinds.Length ? DirectionOf(kinds[end]) : line;
            Array.Fill(kinds, before == after ? before : line, start, end - start);
        }
    }

    private static IEnumerable<(int Start, int End)> RunsOf(BidiClass[] kinds, BidiClass kind)
    {
        for (var start = 0; start < kinds.Length; start++)
        {
            var length = kinds.Skip(start).TakeWhile(other => other == kind).Count();
            if (length > 0)
            {
                yield return (start, start + length);
                start += length;
            }
        }
    }

    private static BidiClass DirectionOf(BidiClass kind) => kind == BidiClass.Left ? BidiClass.Left : BidiClass.Right;

    private static BidiClass KindOf(char letter) => letter switch
    {
        (>= '0' and <= '9') or (>= '\u06F0' and <= '\u06F9') => BidiClass.Digit,
        (>= '\u0660' and <= '\u0669') or '\u066B' or '\u066C' => BidiClass.ArabicDigit,
        '+' or '-' or '\u2212' => BidiClass.Sign,
        ',' or '.' or '/' or ':' or '\u00A0' or '\u060C' => BidiClass.Separator,
        '#' or '%' or '\u00B0' or '\u066A' or '\u2030' => BidiClass.Terminator,
        '\u200E' => BidiClass.Left,
        '\u200F' => BidiClass.Right,
        _ => char.GetUnicodeCategory(letter) switch
        {
            UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => BidiClass.Mark,
            _ when Typeface.IsHebrew(letter) => BidiClass.Right,
            _ when Typeface.IsArabic(letter) => BidiClass.ArabicLetter,
            UnicodeCategory.CurrencySymbol => BidiClass.Terminator,
            _ => char.IsLetterOrDigit(letter) ? BidiClass.Left : BidiClass.Neutral,
        },
    };
}
