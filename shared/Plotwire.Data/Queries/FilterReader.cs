using System.Text.Json;

namespace Plotwire.Data;

/// <summary>
/// Turns a filter's JSON into conditions. A misspelt one is refused, since ignoring it would show wrong rows.
/// </summary>
internal sealed class FilterReader
{
    private const int MaxConditions = 100;
    private const int MaxValues = 1_000;
    private const int LongestName = 80;

    private const string Operators =
        "eq, ne, gt, gte, lt, lte, between, in, not_in, contains, starts_with, ends_with, missing";

    private int conditions;
    private int values;

    /// <summary>An object has a test for each column. A list has filters, all of which must hold.</summary>
    public FilterCondition Read(JsonElement filter, string field)
    {
        Count(ref conditions, MaxConditions, "conditions", field);
        return filter.ValueKind switch
        {
            JsonValueKind.Array => new FilterCombination(ReadEach(filter, field), NeedsAll: true),
            JsonValueKind.Object when IsSpelledOut(filter) => ReadSpelledOut(filter, field),
            JsonValueKind.Object => All(filter.EnumerateObject().Select(entry => ReadEntry(entry, field))),
            _ => throw Wrong(field, """an object such as {"state": "paid", "total": {"gte": 100}}"""),
        };
    }

    private static FilterCombination All(IEnumerable<FilterCondition> parts) => new([.. parts], NeedsAll: true);

    private static bool IsSpelledOut(JsonElement filter) =>
        filter.TryGetProperty("column", out var column) && column.ValueKind == JsonValueKind.String
        && filter.TryGetProperty("operator", out var name) && name.ValueKind == JsonValueKind.String
        && filter.TryGetProperty("value", out _)
        && filter.GetPropertyCount() == 3;

    private static string Under(string field, string name) =>
        $"{field}.{string.Concat(name.EnumerateRunes().Take(LongestName))}";

    private static TableException Wrong(string field, string rule) =>
        TableException.InvalidOption($"{field} must be {rule}.", field);

    private static void Count(ref int count, int limit, string what, string field)
    {
        if (++count > limit)
        {
            throw TableException.LimitExceeded($"At {field} the filter has more than {limit:N0} {what}.", field);
        }
    }

    private List<FilterCondition> ReadEach(JsonElement list, string field) => list.ValueKind == JsonValueKind.Array
        ? [.. list.EnumerateArray().Select((filter, index) => Read(filter, $"{field}[{index}]"))]
        : throw Wrong(field, "a list of filters");

    private FilterCondition ReadSpelledOut(JsonElement filter, string field) => ReadTest(
        filter.GetProperty("column").GetString()!,
        filter.GetProperty("operator").GetString()!,
        filter.GetProperty("value"),
        field);

    private FilterCondition ReadEntry(JsonProperty entry, string parent)
    {
        var (name, value, field) = (entry.Name, entry.Value, Under(parent, entry.Name));
        return (name, value.ValueKind) switch
        {
            ("$and" or "$or", _) => new FilterCombination(ReadEach(value, field), NeedsAll: name == "$and"),
            ("$not", _) => new FilterNegation(Read(value, field)),
            (_, JsonValueKind.Object) when value.GetPropertyCount() == 0 =>
                throw Wrong(field, $"given one of {Operators}"),
            (_, JsonValueKind.Object) => All(
                value.EnumerateObject().Select(test => ReadTest(name, test.Name, test.Value, Under(field, test.Name)))),
            _ => ReadTest(name, "in", value, field),
        };
    }

    private FilterCondition ReadTest(string column, string name, JsonElement value, string field)
    {
        Count(ref conditions, MaxConditions, "conditions", field);

        FilterComparison Among() => new(
            column,
            FilterOperator.Among,
            value.ValueKind == JsonValueKind.Array
                ? [.. value.EnumerateArray().Select(item => ReadOperand(item, field))]
                : [ReadOperand(value, field)],
            field);

        FilterComparison Against(FilterOperator relation, JsonElement bound) =>
            bound.ValueKind is JsonValueKind.String or JsonValueKind.Number
                ? new(column, relation, [ReadOperand(bound, field)], field)
                : throw Wrong(field, "text or a number");

        var isMissing = new FilterComparison(column, FilterOperator.Among, [new FilterOperand(null)], field);
        return name.TrimStart('$').ToLowerInvariant() switch
        {
            "eq" or "=" or "==" or "in" => Among(),
            "ne" or "!=" or "not" or "not_in" or "nin" => new FilterNegation(Among()),
            "gt" or ">" => Against(FilterOperator.Greater, value),
            "gte" or "ge" or ">=" => Against(FilterOperator.AtLeast, value),
            "lt" or "<" => Against(FilterOperator.Less, value),
            "lte" or "le" or "<=" => Against(FilterOperator.AtMost, value),
            "contains" => Against(FilterOperator.Contains, value),
            "starts_with" => Against(FilterOperator.StartsWith, value),
            "ends_with" => Against(FilterOperator.EndsWith, value),
            "between" => value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 2
                ? All([Against(FilterOperator.AtLeast, value[0]), Against(FilterOperator.AtMost, value[1])])
                : throw Wrong(field, "a list of the least and the greatest value"),
            "missing" => value.ValueKind switch
            {
                JsonValueKind.True => isMissing,
                JsonValueKind.False => new FilterNegation(isMissing),
                _ => throw Wrong(field, "true or false"),
            },
            _ => throw TableException.InvalidOption($"{field} has an unknown operator. Use one of {Operators}.", field),
        };
    }

    private FilterOperand ReadOperand(JsonElement value, string field)
    {
        Count(ref values, MaxValues, "values", field);
        return value.ValueKind switch
        {
            JsonValueKind.Null => new FilterOperand(null),
            JsonValueKind.True or JsonValueKind.False => new FilterOperand(value.GetRawText(), IsFlag: true),
            JsonValueKind.String or JsonValueKind.Number => new FilterOperand(value.ToString()),
            _ => throw Wrong(field, "text, a number, true, false or null, or a list of those"),
        };
    }
}
