using System.Globalization;
using System.Text.RegularExpressions;
using Plotwire.Data;

namespace Plotwire.Datasets.Snapshots;

/// <summary>Snapshots store these numbers, so they must not change.</summary>
internal enum FieldValueKind : byte
{
    Null = 0,
    Number = 1,

    /// <summary>A number with more digits than a double holds, kept as its text.</summary>
    LongNumber = 2,
    Text = 3,
    Date = 4,
    LocalTime = 5,
    Instant = 6,
}

/// <summary>
/// One field of one row. Each value has its own kind, and a column's type is inferred only when it is read, so no data
/// is lost when a column's type changes.
/// </summary>
/// <param name="Kind">How to interpret the other parameters.</param>
/// <param name="Bits">A number's bits, or a time's wall-clock ticks.</param>
/// <param name="Detail">The decimals of a number that came as text, or a time's offset in minutes.</param>
/// <param name="Text">Text, or a long number.</param>
internal readonly partial record struct FieldValue(
    FieldValueKind Kind, long Bits = 0, short Detail = 0, string? Text = null)
{
    private const int ExactDigits = 15;
    private const long MaxExactInteger = 1L << 53;

    public double Number => Kind == FieldValueKind.LongNumber ? Parse(Text!) : BitConverter.Int64BitsToDouble(Bits);

    public long UtcTicks => Bits - (Detail * TimeSpan.TicksPerMinute);

    public bool IsTime => Kind >= FieldValueKind.Date;

    public static FieldValue Of(double number) =>
        double.IsFinite(number) ? new(FieldValueKind.Number, BitConverter.DoubleToInt64Bits(number + 0.0)) : default;

    /// <summary>A list or an object stays JSON, and true and false become those words.</summary>
    public static FieldValue Of(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Null => default,
        JsonValueKind.String => Of(json.GetString()),
        JsonValueKind.Number when json.TryGetInt64(out var whole)
            && whole is >= -MaxExactInteger and <= MaxExactInteger =>
            Of(whole),
        JsonValueKind.Number when json.TryGetDouble(out var number) && double.IsFinite(number) =>
            json.GetRawText().AsSpan().ContainsAny(".eE")
                ? Of(number)
                : new(FieldValueKind.LongNumber, Text: json.ToString()),
        _ => new(FieldValueKind.Text, Text: json.GetRawText()),
    };

    /// <summary>Rails sends decimals and times as strings. A code such as 007 or +15550100 stays text.</summary>
    public static FieldValue Of(string? text)
    {
        if (text is null)
        {
            return default;
        }

        if (PlainNumber().Match(text) is not { Success: true } number)
        {
            return TimeValues.Read(text) ?? new(FieldValueKind.Text, Text: text);
        }

        var decimals = number.Groups["decimals"].Length;
        return number.Groups["whole"].Length + decimals <= ExactDigits
            ? Of(Parse(text)) with { Detail = (short)decimals }
            : new(decimals > 0 ? FieldValueKind.LongNumber : FieldValueKind.Text, Text: text);
    }

    public static FieldValue Of(Column column, int row) => column switch
    {
        NumberColumn numbers => Of(numbers.Values.Span[row]),
        TimeColumn times => TimeValues.Of(times, row),
        _ => Of(((TextColumn)column).Values.Span[row]),
    };

    /// <summary>An arbitrary but deterministic order, so that every process breaks ties the same way.</summary>
    public bool IsAfter(FieldValue other) =>
        (Kind, Bits, Detail).CompareTo((other.Kind, other.Bits, other.Detail)) is not 0 and var order
            ? order > 0
            : string.CompareOrdinal(Text, other.Text) > 0;

    /// <summary>Formats the value for a text column.</summary>
    public string? ToText() => Kind switch
    {
        FieldValueKind.Number when Detail > 0 || (double.IsInteger(Number) && Math.Abs(Number) <= MaxExactInteger) =>
            Number.ToString($"F{Detail}", CultureInfo.InvariantCulture),
        FieldValueKind.Number => Number.ToString(CultureInfo.InvariantCulture),
        _ => IsTime ? TimeValues.Format(this) : Text,
    };

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^-?(?<whole>0|[1-9][0-9]{0,99})(\.(?<decimals>[0-9]+))?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex PlainNumber();
}
