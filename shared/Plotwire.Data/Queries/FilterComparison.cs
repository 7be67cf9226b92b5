using System.Globalization;

namespace Plotwire.Data;

internal enum FilterOperator
{
    /// <summary>Equal to any of the values.</summary>
    In,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Contains,
    StartsWith,
    EndsWith,
}

/// <summary>A value in a filter. What it means depends on the column. Null text is JSON's null.</summary>
internal sealed record FilterOperand(string? Text, bool IsBoolean = false);

/// <summary>Compares one column with values. A missing value equals null, and has no order.</summary>
/// <param name="ColumnName">The column name, as written in the filter.</param>
/// <param name="Operator">The comparison operator.</param>
/// <param name="Operands">One value, or any number for <see cref="FilterOperator.In"/>.</param>
/// <param name="Field">The path of the condition in the request.</param>
internal sealed record FilterComparison(
    string ColumnName, FilterOperator Operator, IReadOnlyList<FilterOperand> Operands, string Field)
    : FilterCondition
{
    private const int ColumnsListed = 12;

    private IEnumerable<FilterOperand> Values => Operands.Where(operand => operand.Text is not null);

    private bool SearchesText =>
        Operator is FilterOperator.Contains or FilterOperator.StartsWith or FilterOperator.EndsWith;

    public override Func<int, bool> Bind(FilterScope scope)
    {
        var column = scope.Table.Find(ColumnName) ?? throw NoSuchColumn(scope.Table);
        var takesMissing = Operands.Any(operand => operand.Text is null);
        var passes = column switch
        {
            // An empty column has no type, so there can be no type mismatch.
            _ when column.IsBlank() => _ => false,
            TextColumn texts => OnText(texts),
            _ when SearchesText => throw Mismatch(column, "needs a column of text"),
            NumberColumn numbers => OnNumbers(numbers),
            _ => OnTimes((TimeColumn)column, scope),
        };
        return row => column.IsMissing(row) ? takesMissing : passes(row);
    }

    private static double? NumberIn(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    private bool MatchesOrder(int order) => Operator switch
    {
        FilterOperator.Less => order < 0,
        FilterOperator.AtMost => order <= 0,
        FilterOperator.Greater => order > 0,
        _ => order >= 0,
    };

    private Func<int, bool> OnNumbers(NumberColumn column)
    {
        double Read(FilterOperand operand) => operand.IsBoolean
            ? (operand.Text == "true" ? 1 : 0)
            : NumberIn(operand.Text)
                ?? (column.Unit == ColumnUnit.Duration ? DurationText.Parse(operand.Text)?.Seconds : null)
                ?? throw Mismatch(column, "must be a number");

        var wanted = Values.Select(Read).ToHashSet();
        var bound = wanted.FirstOrDefault();
        return Operator == FilterOperator.In
            ? row => wanted.Contains(column.Values.Span[row])
            : row => MatchesOrder(column.Values.Span[row].CompareTo(bound));
    }

    private Func<int, bool> OnTimes(TimeColumn column, FilterScope scope)
    {
        var spans = Values
            .Select(operand => TimeOperand.Read(operand.Text!, column, scope) ?? throw Mismatch(
                column, "must be a date, an ISO 8601 time, or such as now-7d or today-1mo"))
            .ToArray();
        return Operator == FilterOperator.In
            ? row => Array.Exists(spans, span => span.Place(column, row) == 0)
            : row => MatchesOrder(spans[0].Place(column, row));
    }

    private Func<int, bool> OnText(TextColumn column)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        var text = Operands.Count > 0 ? Operands[0].Text : null;
        var number = NumberIn(text);

        // Files write a boolean as true, True or TRUE, and PostgreSQL exports write t.
        var flags = Values.Where(operand => operand.IsBoolean).SelectMany(flag => new[] { flag.Text!, flag.Text![..1] })
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var wanted = Values.Select(operand => operand.Text!).ToHashSet();
        Func<string, bool> passes = Operator switch
        {
            FilterOperator.In => value => wanted.Contains(value) || flags.Contains(value),
            FilterOperator.Contains => value => value.Contains(text!, AnyCase),
            FilterOperator.StartsWith => value => value.StartsWith(text!, AnyCase),
            FilterOperator.EndsWith => value => value.EndsWith(text!, AnyCase),

            // One stray word turns a number column into text, but 9 must still be less than 10.
            _ when number is { } bound => value => NumberIn(value) is { } own && MatchesOrder(own.CompareTo(bound)),
            _ => value => MatchesOrder(string.CompareOrdinal(value, text)),
        };
        return row => passes(column.Values.Span[row]!);
    }

    private TableException Mismatch(Column column, string rule) => TableException.InvalidOption(
        $"{Field} {rule}: column '{column.Name}' holds {(column is TimeColumn ? "times" : "numbers")}.", Field);

    private TableException NoSuchColumn(Table table)
    {
        var names = string.Join(", ", table.Columns.Take(ColumnsListed).Select(column => $"'{column.Name}'"));
        var rest = table.Columns.Count > ColumnsListed ? $" and {table.Columns.Count - ColumnsListed} more" : "";
        return new TableException(
            "column_not_found", $"{Field} names a column that the data does not have. It has {names}{rest}.", Field);
    }
}
