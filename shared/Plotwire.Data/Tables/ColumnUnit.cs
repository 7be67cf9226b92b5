namespace Plotwire.Data;

/// <summary>The unit that every cell of a number column had, such as a currency sign or <c>kg</c>.</summary>
/// <param name="Prefix">The text before the number in a label, such as <c>$</c>.</param>
/// <param name="Suffix">The text after the number, with any leading space: <c>"%"</c> or <c>" kg"</c>.</param>
/// <param name="IsDuration">Whether the numbers are seconds, which a label writes as <c>1:06:06</c>.</param>
/// <param name="IsMixed">Whether the cells had different units, so that their numbers cannot be compared.</param>
internal sealed record ColumnUnit(string Prefix = "", string Suffix = "", bool IsDuration = false, bool IsMixed = false)
{
    public static ColumnUnit Mixed { get; } = new(IsMixed: true);

    public static ColumnUnit Duration { get; } = new(IsDuration: true);

    public static ColumnUnit Percent { get; } = new(Suffix: "%");

    /// <summary>The unit as a report shows it.</summary>
    public string Name => IsDuration ? "duration" : IsMixed ? "mixed" : $"{Prefix}{Suffix}".Trim();

    /// <summary>A currency before the number. A code such as <c>USD</c> is followed by a space.</summary>
    public static ColumnUnit OfCurrency(string currency) =>
        new(char.IsLetter(currency[^1]) || currency[^1] == '.' ? $"{currency} " : currency);
}
