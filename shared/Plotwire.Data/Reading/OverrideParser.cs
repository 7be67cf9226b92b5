using System.Globalization;
using System.Text;

namespace Plotwire.Data;

/// <summary>Defines each override: its name, its help text and how its value is parsed.</summary>
internal static class OverrideParser
{
    private static readonly OverrideDefinition[] Rules =
    [
        new("date_order", "The order of a date's parts: dmy, mdy or ymd.",
            (options, value) => ParseDateOrder(value) is { } order ? options with { DateOrder = order } : null),
        new("decimal", "The decimal mark: point or comma.",
            (options, value) => ParseMark(value) is { } mark ? options with { DecimalMark = mark } : null),
        new("encoding", "The text encoding, such as utf-8, windows-1252, gbk or shift_jis.",
            (options, value) => ParseEncoding(value) is { } encoding ? options with { Encoding = encoding } : null),
        new("separator", "What stands between fields: comma, semicolon, tab, pipe, space or another ASCII sign.",
            (options, value) => ParseSeparator(value) is { } sign ? options with { Separator = sign } : null),
        new("header", "The line that holds the column names, from 1, or none.",
            (options, value) => ParseHeader(value) is { } line ? options with { HeaderLine = line } : null),
        new("sheet", "The sheet of a workbook, by name or by number from 1.",
            (options, value) => options with { Sheet = value }),
        new("json_path", "Where the rows are in a JSON document, such as data.items.",
            (options, value) => options with { JsonPath = value.TrimStart('$', '.') }),
        new("columns", "Names for the columns, in order (time,close) or by their old names (close=Last,time=Day).",
            (options, value) => options with { Columns = SplitList(value) }),
        new("text_columns", "Columns to keep as text although they look like numbers or times, such as zip,id.",
            (options, value) => options with { TextColumns = SplitList(value) }),
    ];

    public static IReadOnlyList<ReadOverride> Descriptions { get; } =
        [.. Rules.Select(rule => new ReadOverride(rule.Name, rule.Help))];

    public static ReadOptions Apply(ReadOptions options, string name, string value)
    {
        var rule = Array.Find(Rules, rule => rule.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (rule is null || string.IsNullOrEmpty(value))
        {
            return options;
        }

        // A single tab or space is a valid value, so it is not trimmed.
        return rule.Apply(options, value.Length == 1 ? value : value.Trim())
            ?? throw TableException.InvalidOption($"'{value}' is not valid for {rule.Name}. {rule.Help}", rule.Name);
    }

    private static DateOrder? ParseDateOrder(string value) => value.ToLowerInvariant() switch
    {
        "dmy" or "day_first" or "day-first" => DateOrder.DayMonthYear,
        "mdy" or "month_first" or "month-first" => DateOrder.MonthDayYear,
        "ymd" or "year_first" or "year-first" => DateOrder.YearMonthDay,
        _ => null,
    };

    private static DecimalMark? ParseMark(string value) => value.ToLowerInvariant() switch
    {
        "point" or "dot" or "." => DecimalMark.Point,
        "comma" or "," => DecimalMark.Comma,
        _ => null,
    };

    private static Encoding? ParseEncoding(string value)
    {
        var name = value.ToLowerInvariant();
        name = name switch
        {
            "utf8" or "utf-8-sig" => "utf-8",
            "utf16" => "utf-16",
            "latin-1" or "latin1" => "windows-1252",
            _ => name,
        };
        var legacy = CodePagesEncodingProvider.Instance;
        try
        {
            return int.TryParse(name.Replace("cp", ""), NumberStyles.None, CultureInfo.InvariantCulture, out var page)
                ? legacy.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : legacy.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private static char? ParseSeparator(string value) => value.ToLowerInvariant() switch
    {
        "comma" => ',',
        "semicolon" => ';',
        "tab" or "\\t" or "\t" => '\t',
        "pipe" => '|',
        "space" => ' ',
        [var sign and >= ' ' and <= '~' and not '"'] when !char.IsAsciiLetterOrDigit(sign) => sign,
        _ => null,
    };

    private static int? ParseHeader(string value) =>
        value.Equals("none", StringComparison.OrdinalIgnoreCase) ? 0
        : int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var line) ? line
        : null;

    private static string[] SplitList(string value) => value.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>One override. <see cref="Apply"/> returns null for an invalid value.</summary>
    private sealed record OverrideDefinition(string Name, string Help, Func<ReadOptions, string, ReadOptions?> Apply);
}
