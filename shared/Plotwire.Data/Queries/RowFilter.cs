using System.Text.Json;

namespace Plotwire.Data;

/// <summary>
/// Conditions on a table's rows, such as a job's <c>filter</c>. It never changes, so threads may share one.
/// </summary>
public sealed class RowFilter
{
    private readonly FilterCondition condition;

    private RowFilter(FilterCondition condition) => this.condition = condition;

    /// <summary>Reads a filter such as <c>{"state": "paid", "total": {"gte": 100}}</c>.</summary>
    /// <param name="filter">The filter. The result keeps no reference to it.</param>
    /// <param name="field">Where it stands in its request, for the messages.</param>
    /// <exception cref="TableException">It is no filter. The field is the whole path to the fault.</exception>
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

    /// <summary>The rows that pass, in their order. There may be none.</summary>
    /// <param name="table">The rows to test.</param>
    /// <param name="now">What <c>now</c> and <c>today</c> mean.</param>
    /// <param name="zone">Whose clock a date, or a time without an offset, is on. Null is each row's own.</param>
    /// <exception cref="TableException">A column is missing, or cannot be compared with its value.</exception>
    public Table Apply(Table table, DateTimeOffset now, TimeZoneInfo? zone = null) =>
        table.Where(condition.Bind(new FilterScope(table, now, zone)));
}
