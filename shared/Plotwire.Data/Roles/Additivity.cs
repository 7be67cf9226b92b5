using System.Globalization;

namespace Plotwire.Data;

/// <summary>Decides whether rows of a measure are combined by their sum or by their mean.</summary>
internal static class Additivity
{
    private const int SampleSize = 1000;

    /// <summary>Whether the unit or the name says that the measure is an amount or a count.</summary>
    public static bool IsAmount(NumberColumn measure) => ColumnNameWords.Of(measure.Name) is var name
        && !IsLevel(measure, name)
        && (ColumnWords.Amounts.IsIn(name) || ColumnWords.Totals.IsIn(name) || IsMoney(measure)
            || name.Words is ["number" or "no" or "num", ..]);

    /// <summary>Whether the unit or the name says that the measure is money.</summary>
    public static bool IsMoney(NumberColumn measure) => ColumnNameWords.Of(measure.Name) is var name
        && (IsNamedAsMoney(name) || IsLineTotal(name) || (measure.Unit?.Name ?? "").Any(IsCurrencySign));

    public static bool IsNamedAsMoney(ColumnNameWords name) =>
        ColumnWords.Money.IsIn(name) || ColumnWords.Totals.Is(name);

    /// <summary>
    /// Amounts are summed. So are integers and signed payments, unless they are rates, levels or readings at points in
    /// time.
    /// </summary>
    /// <param name="measure">The measure.</param>
    /// <param name="x">The column whose values the rows share.</param>
    public static bool IsSummed(NumberColumn measure, Column? x)
    {
        if (IsAmount(measure))
        {
            return true;
        }

        if (IsLevel(measure, ColumnNameWords.Of(measure.Name)) || measure.Unit is not null
            || x is TimeColumn { Kind: not TimeKind.Date })
        {
            return false;
        }

        var values = TableColumnRoles.SpreadIndexes(measure.Length, SampleSize)
            .Select(row => measure.Values.Span[row])
            .Where(double.IsFinite)
            .ToList();
        var arePayments = x is TimeColumn { Periods: null } && values.Count(value => value < 0) * 2 > values.Count
            && values.TrueForAll(value => Math.Round(value, 2) == value) && values.Exists(value => value < -100);
        return arePayments || values.TrueForAll(value => value >= 0 && double.IsInteger(value));
    }

    private static bool IsLevel(NumberColumn measure, ColumnNameWords name) =>
        measure.Unit == ColumnUnit.Percent || ColumnWords.Statistics.IsIn(name)
        || (ColumnWords.Quantities.IsIn(name) && !IsLineTotal(name));

    /// <summary>An order line's price for its whole quantity.</summary>
    private static bool IsLineTotal(ColumnNameWords name) =>
        name.Words is ["total" or "ext" or "extended" or "line", "price", ..];

    private static bool IsCurrencySign(char sign) => char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol;
}
