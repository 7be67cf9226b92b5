namespace Plotwire.Data;

/// <summary>Decides whether rows of a measure are combined by their sum or by their mean.</summary>
internal static class Additivity
{
    private const int SampleSize = 1000;

    /// <summary>Whether the unit or the name says that the measure is an amount or a count.</summary>
    public static bool IsAmount(NumberColumn measure) => ColumnName.Of(measure.Name) is var name
        && !IsLevel(measure, name)
        && (ColumnWords.Amounts.IsIn(name) || IsMoney(measure.Unit) || name.Words is ["number" or "no" or "num", ..]);

    /// <summary>Amounts are summed. So are whole numbers, unless they are rates, levels or readings at instants.</summary>
    /// <param name="measure">The measure.</param>
    /// <param name="x">The column whose values the rows share.</param>
    public static bool IsSummed(NumberColumn measure, Column? x)
    {
        if (IsAmount(measure))
        {
            return true;
        }

        var stride = (measure.Length / SampleSize) + 1;
        return !IsLevel(measure, ColumnName.Of(measure.Name))
            && measure.Unit is null
            && x is not TimeColumn { Kind: not TimeKind.Date }
            && Enumerable.Range(0, measure.Length / stride)
                .Select(nth => measure.Values.Span[nth * stride])
                .All(value => double.IsNaN(value) || (value >= 0 && double.IsInteger(value)));
    }

    private static bool IsLevel(NumberColumn measure, ColumnName name) =>
        measure.Unit == Unit.Percent || (ColumnWords.Quantities.IsIn(name) && name.Words is not ["total", "price"]);

    private static bool IsMoney(Unit? unit) =>
        unit is not null && unit.Name.Any(sign => char.GetUnicodeCategory(sign) == System.Globalization.UnicodeCategory.CurrencySymbol);
}
