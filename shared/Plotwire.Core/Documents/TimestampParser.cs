using System.Globalization;

namespace Plotwire.Core.Documents;

/// <summary>Parses ISO 8601 and Unix timestamps.</summary>
internal static class TimestampParser
{
    public const string Rule =
        "a time with its zone, such as 2026-01-05T10:00:00Z, or seconds or milliseconds since 1970";

    // As seconds this is the year 5138, and as milliseconds 1973.
    private const double MinMilliseconds = 1e11;
    private const double MaxMilliseconds = 1e14;

    // Ruby and Python print a space in place of the T.
    private static readonly string[] Formats =
    [
        .. from day in (string[])["yyyy-MM-dd'T'", "yyyy-MM-dd' '"]
           from clock in (string[])["HH:mm:ss.FFFFFFF", "HH:mm"]
           from zone in (string[])["'Z'", "zzz", "' 'zzz", "' UTC'"]
           select day + clock + zone,
    ];

    /// <returns>Null if the text is invalid or has no time zone. A guessed zone could be hours wrong.</returns>
    public static DateTimeOffset? Parse(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return number is >= 0 and < MaxMilliseconds
                ? DateTimeOffset.UnixEpoch.AddMilliseconds(
                    Math.Round(number < MinMilliseconds ? number * 1000 : number))
                : null;
        }

        return DateTimeOffset.TryParseExact(
            WithoutNanoseconds(text),
            Formats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time)
            ? time.ToUniversalTime()
            : null;
    }

    // Go and Java write nine decimals, and .NET reads seven.
    private static string WithoutNanoseconds(string text)
    {
        const int MaxDecimals = 7;
        var first = text.IndexOf('.', StringComparison.Ordinal) + 1;
        var decimals = first == 0 ? 0 : text.AsSpan(first).IndexOfAnyExceptInRange('0', '9');
        return decimals > MaxDecimals ? text.Remove(first + MaxDecimals, decimals - MaxDecimals) : text;
    }
}
