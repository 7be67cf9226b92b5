using System.Globalization;

namespace Plotwire.Datasets.Snapshots;

/// <summary>
/// Encodes a row's key fields as one string. 7 and "7" give the same key, and 9 sorts before 10 in ordinal order.
/// Snapshots are sorted by this string, so the encoding must not change.
/// </summary>
internal static class RowKeys
{
    public const string Rule = "a number, or text of 1 to 500 characters";

    private const int MaxPartLength = 500;

    /// <returns>Null if the value cannot be part of a key.</returns>
    public static string? PartOf(FieldValue value)
    {
        var text = value.IsTime ? $"@{value.UtcTicks.ToString("D19", CultureInfo.InvariantCulture)}" : value.ToText();
        if (text is not { Length: > 0 and <= MaxPartLength } || text.Contains('\0', StringComparison.Ordinal))
        {
            return null;
        }

        return text.All(char.IsAsciiDigit) ? $"#{(char)('0' + text.Length)}{text}" : $"${text}";
    }

    public static string Join(IEnumerable<string> parts) => string.Join('\0', parts);
}
