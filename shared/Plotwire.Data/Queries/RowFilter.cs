namespace Plotwire.Data;

/// <summary>Conditions on a table's rows, such as a job's <c>filter</c>. Immutable and thread-safe.</summary>
public sealed class RowFilter
{
    private readonly FilterCondition condition;

    private RowFilter(FilterCondition condition) => this.condition = condition;

    /// <summary>Reads a filter such as <c>{"state": "paid", "total": {"gte": 100}}</c>.</summary>
    /// <param name="filter">The filter. The result keeps no reference to it.</param>
    /// <param name="field">The path of the filter in the request, for error messages.</param>
    /// <exception cref="TableException">The filter is invalid. The field is the full path of the error.</exception>
    public static RowFilter Parse(JsonElement filter, string field = "filter")
    {
        try
        {
            return new RowFilter(new FilterReader().Read(filter, field));
        }
        catch (InvalidOperationException)
        {
            throw TableException.InvalidOption($"{field} has a string that is not valid Unicode.", field);
        }
    }

    /// <summary>Returns the matching rows in their original order. The result may be empty.</summary>
    /// <param name="table">The rows to test.</param>
    /// <param name="now">What <c>now</c> and <c>today</c> mean.</param>
    /// <param name="zone">The zone of dates, and of times without an offset. Null uses each row's offset.</param>
    /// <exception cref="TableException">A column is missing, or cannot be compared with its value.</exception>
    public Table Apply(Table table, DateTimeOffset now, TimeZoneInfo? zone = null) =>
        table.Where(condition.Bind(new FilterScope(table, now, zone)));
}
