using System.Globalization;

namespace Plotwire.Data;

/// <summary>Reads <c>/Date(1704153600000)/</c>, as PowerShell, OData and older .NET services write a time.</summary>
internal static class MicrosoftJsonDate
{
    private const string Opening = "/Date(";
    private const string Closing = ")/";

    /// <summary>A little less than the milliseconds from the year 1 to 1970.</summary>
    private const long MaxMilliseconds = 62_000_000_000_000;

    public static bool TryParse(ReadOnlySpan<char> text, out ParsedTimeText time)
    {
        time = default;
        if (!text.StartsWith(Opening) || !text.EndsWith(Closing))
        {
            return false;
        }

        // The offset only gives the writer's zone. The milliseconds are always UTC.
        var inside = text[Opening.Length..^Closing.Length];
        var digits = inside is [_, .., '+' or '-', _, _, _, _] ? inside[..^5] : inside;
        if (!long.TryParse(digits, CultureInfo.InvariantCulture, out var epoch)
            || epoch is < -MaxMilliseconds or > MaxMilliseconds)
        {
            return false;
        }

        var instant = DateTimeOffset.FromUnixTimeMilliseconds(epoch);
        time = new ParsedTimeText
        {
            Shape = DateShape.YearFirst,
            Parts = (instant.Year, instant.Month, instant.Day),
            TimeOfDay = instant.TimeOfDay.Ticks,
            Offset = 0,
            IsUtc = true,
        };
        return true;
    }
}
