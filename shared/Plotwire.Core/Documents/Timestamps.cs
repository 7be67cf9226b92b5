using System.Globalization;

namespace Plotwire.Core.Documents;

/// <summary>Reads a moment as programs write it.</summary>
internal static class Timestamps
{
    public const string Rule =
        "a time with its zone, such as 2026-01-05T10:00:00Z, or seconds or milliseconds since 1970";

    // As seconds this is the year 5138, and as milliseconds 1973.
    private const double LeastMilliseconds = 1e11;
    private const double MostMilliseconds = 1e14;

    // The second is how Ruby and Python print a time.
    private static readonly string[] Formats =
    [
        .. from day in (string[])["yyyy-MM-dd'T'", "yyyy-MM-dd' '"]
           from clock in (string[])["HH:mm:ss.FFFFFFF", "HH:mm"]
           from zone in (string[])["'Z'", "zzz", "' 'zzz", "' UTC'"]
           select day + clock + zone,
    ];

    /// <returns>Null if it is no such time. One without a zone is none: a guess would be hours off.</returns>
    public static DateTimeOffset? Parse(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return number is >= 0 and < MostMilliseconds
                ? DateTimeOffset.UnixEpoch.AddMilliseconds(
                    Math.Round(number < LeastMilliseconds ? number * 1000 : number))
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
        const int MostDecimals = 7;
        var first = text.IndexOf('.', StringComparison.Ordinal) + 1;
        var decimals = first == 0 ? 0 : text.AsSpan(first).IndexOfAnyExceptInRange('0', '9');
        return decimals > MostDecimals ? text.Remove(first + MostDecimals, decimals - MostDecimals) : text;
    }
}
