using System.Globalization;
using System.Text.RegularExpressions;

namespace Plotwire.Data;

/// <summary>A length of time as people and programs write it: <c>1:06:06</c>, <c>1h 6m</c> or <c>PT1H6M</c>.</summary>
/// <param name="Seconds">The duration, reading two parts such as <c>26:42</c> as minutes and seconds.</param>
/// <param name="HasTwoParts">Whether the text could also be hours and minutes.</param>
/// <param name="MayBeTimeOfDay">Whether a time of day is written the same way.</param>
internal readonly partial record struct DurationText(double Seconds, bool HasTwoParts, bool MayBeTimeOfDay)
{
    private const int MaxTextLength = 48;

    public static DurationText? Parse(ReadOnlySpan<char> text)
    {
        if (text is not [(>= '0' and <= '9') or '-' or 'P', _, ..] || text.Length > MaxTextLength)
        {
            return null;
        }

        var match = (text.Contains(':') ? WithColons() : WithUnits()).Match(text.ToString());
        bool Has(string part) => match.Groups[part].Success;
        double Part(string part) =>
            Has(part) ? double.Parse(match.Groups[part].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

        if (!match.Success || !(Has("d") || Has("h") || Has("m") || Has("s")))
        {
            return null;
        }

        var seconds = (((((Part("d") * 24) + Part("h")) * 60) + Part("m")) * 60) + Part("s");
        var isBare = text.Contains(':') && !Has("d");
        var hasTwoParts = isBare && !Has("h") && !text.ContainsAny('.', ',');
        var mayBeClock = isBare && text[0] != '-' && (Has("h") ? Part("h") <= 24 : hasTwoParts && Part("m") <= 24);
        return new DurationText(text[0] == '-' ? -seconds : seconds, hasTwoParts, mayBeClock);
    }

    /// <summary>Formats as hours, minutes and seconds with colons, plus any milliseconds.</summary>
    public static string Format(TimeSpan span)
    {
        var length = TimeSpan.FromMilliseconds(Math.Round(Math.Abs(span.TotalMilliseconds)));
        var sign = span < TimeSpan.Zero ? "-" : "";
        return FormattableString.Invariant($@"{sign}{(long)length.TotalHours:00}:{length:mm\:ss\.FFF}").TrimEnd('.');
    }

    [GeneratedRegex(
        "^-?(?:(?<d>[0-9]{1,5}) days?,? )?(?:(?<h>[0-9]{1,6}):(?<m>[0-5][0-9])|(?<m>[0-9]{1,4}))"
        + ":(?<s>[0-5][0-9](?:[.,][0-9]{1,9})?)$")]
    private static partial Regex WithColons();

    /// <summary>In ISO 8601, an M before the T is months, which have no fixed length.</summary>
    [GeneratedRegex(
        "^-?(?:P(?:(?<d>[0-9]+)D)?(?:T(?:(?<h>[0-9]+)H)?(?:(?<m>[0-9]+)M)?(?:(?<s>[0-9]+(?:[.][0-9]+)?)S)?)"
        + "|(?:(?<d>[0-9]+) ?(?:d|days?),? ?)?(?:(?<h>[0-9]+) ?(?:h|hrs?|hours?),? ?)?"
        + "(?:(?<m>[0-9]+) ?(?:m|mins?|minutes?),? ?)?(?:(?<s>[0-9]+(?:[.][0-9]+)?) ?(?:s|secs?|seconds?))?)$")]
    private static partial Regex WithUnits();
}
