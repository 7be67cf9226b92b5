using System.Globalization;
using System.Text;

namespace Plotwire.Data;

/// <summary>A formatted number, parsed with both decimal marks because one cell cannot show which is right.</summary>
/// <param name="WithPoint">The value if the decimal mark is a point, or NaN if it cannot be.</param>
/// <param name="WithComma">The value if the decimal mark is a comma, or NaN if it cannot be.</param>
/// <param name="Affix">The prefix and suffix. The values already include their sign and exponent.</param>
internal readonly record struct ParsedNumberText(double WithPoint, double WithComma, NumberAffix Affix)
{
    private const int MaxLength = 64;

    public double With(DecimalMark mark) => mark == DecimalMark.Point ? WithPoint : WithComma;

    /// <summary>Parses a number. <paramref name="suffixes"/> resolves suffixes such as <c>m</c>.</summary>
    public static bool TryParse(
        ReadOnlySpan<char> source, out ParsedNumberText number, SuffixMeaning suffixes = default)
    {
        number = default;
        if (source.Length > MaxLength)
        {
            return false;
        }

        // A leading apostrophe tells a spreadsheet not to convert the cell.
        source = source.TrimStart('\'');
        var text = Ascii.IsValid(source) ? source : FullWidthText.Copy(source, new char[source.Length]);
        var (start, end) = (text.IndexOfAnyInRange('0', '9'), text.LastIndexOfAnyInRange('0', '9') + 1);
        if (start < 0)
        {
            return false;
        }

        // One side of the mark may have no digits (".5", "5."), but the point in "Rs.5" is part of the currency.
        start -= text[..start] is ['.' or ','] or [.., not (>= 'a' and <= 'z'), '.' or ','] ? 1 : 0;
        end += text[end..] is ['.'] ? 1 : 0;
        if (!NumberAffix.TryParse(text[..start], text[end..], out var affix))
        {
            return false;
        }

        affix = suffixes.Resolve(affix);
        var digits = text[start..end];
        var exponent = 0;
        if (digits.IndexOfAny('e', 'E') is > 0 and var e)
        {
            if (!short.TryParse(
                digits[(e + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var power))
            {
                return false;
            }

            digits = digits[..e];
            exponent = power;
        }

        exponent += affix.Exponent;
        var sign = affix.IsNegative ? -1 : 1;
        var withPoint = sign * Read(digits, '.', exponent);
        var withComma = digits.ContainsAny('.', ',') ? sign * Read(digits, ',', exponent) : withPoint;
        number = new ParsedNumberText(withPoint, withComma, affix);
        return !double.IsNaN(withPoint) || !double.IsNaN(withComma);
    }

    private static double Read(ReadOnlySpan<char> text, char mark, int exponent)
    {
        var markAt = text.IndexOf(mark);
        var whole = markAt < 0 ? text : text[..markAt];
        var fraction = markAt < 0 ? [] : text[(markAt + 1)..];
        if (fraction.ContainsAnyExceptInRange('0', '9') || !IsWellGrouped(whole))
        {
            return double.NaN;
        }

        var length = 0;
        long digits = 0;
        foreach (var letter in text)
        {
            if (char.IsAsciiDigit(letter))
            {
                length++;
                digits = (digits * 10) + (letter - '0');
            }
        }

        var scale = fraction.Length - exponent;
        if (length <= 18 && scale is >= 0 and <= 18)
        {
            return PlainDecimal.ToDouble(digits, scale);
        }

        // Both factors are exact, whereas 17.51 times a million would be 17510000.000000004.
        if (length <= 15 && scale is < 0 and >= -12)
        {
            return PlainDecimal.ToDouble(digits, 0) * Math.Pow(10, -scale);
        }

        var plain = string.Concat(text.ToArray().Where(char.IsAsciiDigit));
        var value = double.Parse($"{plain}e{-scale}", CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? value : double.NaN;
    }

    /// <summary>Accepts plain digits, groups of three, and Indian groups as in <c>12,34,567</c>.</summary>
    private static bool IsWellGrouped(ReadOnlySpan<char> whole)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return true;
        }

        var separator = whole[first];
        if (first is 0 or > 3 || whole[0] == '0' || separator is not (',' or '.' or ' ' or '\'' or '’'))
        {
            return false;
        }

        var rest = whole[(first + 1)..];
        var size = separator == ',' && first < 3 && rest.IndexOf(separator) == 2 ? 2 : 3;
        for (; rest.Length > 3; rest = rest[(size + 1)..])
        {
            if (rest[size] != separator || rest[..size].ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return rest.Length == 3 && !rest.ContainsAnyExceptInRange('0', '9');
    }
}
