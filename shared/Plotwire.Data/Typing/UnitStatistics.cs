namespace Plotwire.Data;

/// <summary>The currencies and units of measure that the numbers of a column are written with.</summary>
internal sealed class UnitStatistics
{
    private int withCurrency;
    private int withMeasure;
    private bool currencyLeads;

    public HashSet<string> Currencies { get; } = [];

    /// <summary>The units of measure, such as <c>kg</c> and <c>%</c>.</summary>
    public HashSet<string> Measures { get; } = [];

    public void Add(ParsedNumberText number, ReadOnlySpan<char> text)
    {
        var isZero = number.WithPoint == 0 || number.WithComma == 0;
        if (number.Affix.Unit is { } measure)
        {
            Measures.Add(measure);
            withMeasure += isZero ? 0 : 1;
        }

        if (number.Affix.Currency is { } currency)
        {
            if (Currencies.Add(currency))
            {
                currencyLeads = text.IndexOf(currency) < text.IndexOfAnyInRange('0', '9');
            }

            withCurrency += isZero ? 0 : 1;
        }
    }

    /// <summary>The unit shared by all non-zero values of a column. Warns if the units differ.</summary>
    public ColumnUnit? Shared(string column, ReadOnlySpan<double> values, SuffixMeaning suffixes, ReadLog log)
    {
        if (Currencies.Count + Measures.Count == 0)
        {
            return null;
        }

        List<string> measures =
            [.. Measures.Where(name => suffixes.Resolve(new(false, 0, null, name)).Unit is not null)];
        var nonZero = values.Length - values.Count(0) - values.Count(double.NaN);
        var hasBareNumbers = measures.Count > 0 && withMeasure < nonZero;
        if (Currencies.Count > 1 || measures.Count > 1 || hasBareNumbers)
        {
            List<string> names = [.. Currencies.Concat(measures).Take(3)];
            var mixed = names.Count > 1 ? string.Join(" and ", names) : $"{names[0]} and numbers without a unit";
            log.Warn($"Column '{column}' mixes {mixed}; nothing was converted.");
            return ColumnUnit.Mixed;
        }

        // Accounts show the currency only on the first row and the totals. Other rows may be counts or ratios.
        var currency = withCurrency >= nonZero ? Currencies.FirstOrDefault() : null;
        return Write(currency, measures.FirstOrDefault());
    }

    private ColumnUnit? Write(string? currency, string? measure)
    {
        var suffix = measure is null or "%" or "‰" or "°" ? measure : $" {measure}";
        return currency is null ? (suffix is null ? null : new ColumnUnit(Suffix: suffix))
            : !currencyLeads ? new ColumnUnit(Suffix: $" {currency}{suffix}")
            : new ColumnUnit(ColumnUnit.OfCurrency(currency).Prefix, suffix ?? "");
    }
}
