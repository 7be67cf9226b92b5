using System.Globalization;

namespace Plotwire.Charts;

/// <summary>What a chart needs to know about the units of its columns.</summary>
internal static class UnitLabels
{
    /// <summary>The unit that all of them have, or null if they differ.</summary>
    public static ColumnUnit? Shared(IEnumerable<ColumnUnit?> units) =>
        units.Distinct().Take(2).ToList() is [var only] ? only : null;

    /// <summary>The unit that all the columns have, or null if they differ.</summary>
    public static ColumnUnit? Shared(IEnumerable<NumberColumn> columns) =>
        Shared(columns.Select(column => column.Unit));

    /// <summary>The unit of a column's rows once they are merged. A count has none.</summary>
    public static ColumnUnit? Of(NumberColumn? column, Aggregation aggregation) =>
        aggregation == Aggregation.Count || aggregation == Aggregation.Distinct ? null : column?.Unit;

    /// <summary>Whether the unit is a currency sign alone. A sign with a multiplier, as in $4.2M, is not.</summary>
    public static bool IsMoney(this ColumnUnit? unit) =>
        unit is not null && (unit.Suffix.Length == 0 ? EndsInCurrency(unit.Prefix) : EndsInCurrency(unit.Suffix));

    public static bool IsPercent(this ColumnUnit? unit) =>
        unit is not null && unit.Suffix.AsSpan().Trim().StartsWith('%');

    private static bool EndsInCurrency(string affix) =>
        affix.AsSpan().Trim() is [.., var last] && char.GetUnicodeCategory(last) == UnicodeCategory.CurrencySymbol;
}
