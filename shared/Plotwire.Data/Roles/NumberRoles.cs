namespace Plotwire.Data;

/// <summary>Infers the role of a number column.</summary>
internal static class NumberRoles
{
    /// <summary>With fewer rows, numbers can run 1, 2, 3 or be all 0 and 1 by chance.</summary>
    private const int MinRowsForPattern = 12;

    private const int MaxCodedCategories = 100;

    /// <param name="column">The column.</param>
    /// <param name="sample">Rows spread evenly over the table.</param>
    /// <param name="isFirst">Whether it is the first column of a table that has others.</param>
    public static (ColumnRole Role, DatePart? Part) Of(NumberColumn column, int[] sample, bool isFirst)
    {
        var name = ColumnNameWords.Of(column.Name);
        var values = sample.Select(row => column.Values.Span[row]).Where(double.IsFinite).ToArray();
        if (values.Length == 0 || column.Unit is not null)
        {
            return (ColumnRole.Measure, null);
        }

        double[] distinct = [.. values.Distinct().Order()];
        var areWhole = Array.TrueForAll(distinct, double.IsInteger);
        if (IsYear(name, distinct, areWhole, isFirst))
        {
            return (ColumnRole.Period, DatePart.Year);
        }

        if (areWhole && DateParts.Of(name, distinct[0], distinct[^1]) is { } part)
        {
            return (ColumnRole.DatePart, part);
        }

        var isIdentifier = IsCoordinate(name)
            || (ColumnWords.Identifiers.Is(name) && !IsCount(name))
            || (areWhole && distinct[0] >= 0 && HasIdentifierName(name) && !IsCountOfAKind(name, distinct))
            || (areWhole && AreLongCodes(distinct, values.Length))
            || (areWhole && IsRowNumber(column, name, distinct, values.Length, isFirst));
        var isCategory = areWhole && distinct.Length * 2 <= values.Length && !ColumnWords.Amounts.IsIn(name)
            && ((distinct is [0, 1] && values.Length >= MinRowsForPattern)
                || (distinct.Length <= MaxCodedCategories && name.Words.Length <= 2
                    && ColumnWords.Categories.Ends(name)
                    && !ColumnWords.PerUnit.IsIn(name)));
        return (isIdentifier ? ColumnRole.Identifier : isCategory ? ColumnRole.Category : ColumnRole.Measure, null);
    }

    /// <summary>Whether a name suggests an identifier, as <c>Order ID</c> and <c>cod_client</c> do.</summary>
    public static bool HasIdentifierName(ColumnNameWords name) => !IsCount(name)
        && (ColumnWords.Identifiers.Ends(name)
            || (name.Words is [var first, _, ..] && ColumnWords.IdentifierPrefixes.Has(first)));

    public static bool IsCoordinate(ColumnNameWords name) =>
        ColumnWords.Coordinates.Ends(name)
            || (name.Words is [{ Length: > 4 } first, ..] && ColumnWords.Coordinates.Has(first));

    public static bool HasRowNumberName(ColumnNameWords name) =>
        name.Key.Length == 0 || ColumnWords.RowNumbers.Is(name);

    /// <summary>The fraction of the steps between ascending values that are close to the median step.</summary>
    public static double Evenness(double[] distinct)
    {
        var steps = distinct.Zip(distinct.Skip(1), (from, to) => to - from).Order().ToArray();
        var usual = steps.Length == 0 ? 0 : steps[(steps.Length - 1) / 2];
        return steps.Count(step => Math.Abs(step - usual) <= usual * 0.12) / Math.Max(1.0, steps.Length);
    }

    /// <summary>"Number" alone, "Total number" and "Sales per account" are counts.</summary>
    private static bool IsCount(ColumnNameWords name) =>
        name.Key is "number" or "num" or "numero" or "mobile" or "ref" or "reference"
        || (name.Words is [var first, _, ..] && (first is "number" or "no" or "num" or "total" or "average" or "avg"
            || ColumnWords.PerUnit.IsIn(name)));

    /// <summary>"All households number" is a count if its values vary in length, which codes rarely do.</summary>
    private static bool IsCountOfAKind(ColumnNameWords name, double[] distinct) =>
        name.Words is [_, _, .., "number" or "num" or "no"] && distinct[0] > 1 && distinct[^1] > distinct[0] * 10;

    private static bool IsYear(ColumnNameWords name, double[] distinct, bool areWhole, bool isFirst)
    {
        var (least, most) = (distinct[0], distinct[^1]);
        if (ColumnWords.Years.Is(name) && most is > 99 and <= 9999 && areWhole)
        {
            return true;
        }

        if (ColumnWords.Years.IsIn(name) || ColumnWords.Times.IsIn(name))
        {
            return least >= 1500 && most <= 2200 && !ColumnWords.PerUnit.IsIn(name);
        }

        var looksLikeYears = areWhole && least >= 1700 && most <= 2100 && distinct.Length >= (isFirst ? 3 : 6);
        return looksLikeYears && Evenness(distinct) >= 0.8 && distinct[^1] - distinct[^2] is 1 or 2 or 4 or 5 or 10
            && !ColumnWords.Amounts.IsIn(name) && !HasIdentifierName(name);
    }

    /// <summary>Numbers of nine digits or more that differ only in their last few, as order numbers do.</summary>
    private static bool AreLongCodes(double[] distinct, int count) =>
        count >= 3 && distinct[0] >= 1e8 && distinct[^1] - distinct[0] < distinct[0] * 1e-5 * Math.Min(count, 10);

    /// <summary>Whether integers strictly increase in uneven steps, like the codes of a sorted list.</summary>
    public static bool AreSortedCodes(NumberColumn column, int[] sample)
    {
        var values = Array.ConvertAll(sample, row => column.Values.Span[row]);
        return values.Length >= MinRowsForPattern * 2 && column.Unit is null && !Additivity.IsAmount(column)
            && Array.TrueForAll(values, double.IsInteger)
            && values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second)
            && Evenness(values) < 0.99;
    }

    private static bool IsRowNumber(
        NumberColumn column, ColumnNameWords name, double[] distinct, int count, bool isFirst)
    {
        var isNamed = HasRowNumberName(name);
        if (isNamed && isFirst)
        {
            return distinct.Length * 2 > count && (distinct[0] is 0 or 1 || count >= MinRowsForPattern);
        }

        var countsRows = distinct.Length == count && distinct[0] is 0 or 1
            && distinct[^1] - distinct[0] == column.Length - 1;
        return countsRows && (isNamed || (isFirst && count >= MinRowsForPattern)) && !ColumnWords.Amounts.IsIn(name);
    }
}
