using Plotwire.Input;

namespace Plotwire.Data;

/// <summary>
/// Turns a filter's JSON into conditions. An unknown operator is an error: ignoring it would show wrong rows.
/// </summary>
internal sealed class FilterReader
{
    private const int MaxConditions = 100;
    private const int MaxGroups = 300;
    private const int MaxValues = 1_000;
    private const int MaxNameLength = 80;

    private const string Operators =
        "eq, ne, gt, gte, lt, lte, between, in, not_in, contains, starts_with, ends_with, missing";

    private int conditions;
    private int groups;
    private int values;

    /// <summary>An object has a test for each column. A list has filters, all of which must hold.</summary>
    public FilterCondition Read(JsonElement filter, string field)
    {
        Count(ref groups, MaxGroups, "objects and lists of conditions", field);
        return filter.ValueKind switch
        {
            JsonValueKind.Array => new FilterCombination(ReadEach(filter, field), NeedsAll: true),
            JsonValueKind.Object when ReadExplicitTest(new JsonFields(filter), field) is { } test => test,
            JsonValueKind.Object => All(filter.EnumerateObject().Select(entry => ReadEntry(entry, field))),
            _ => throw Wrong(field, """an object such as {"state": "paid", "total": {"gte": 100}}"""),
        };
    }

    private static FilterCombination All(IEnumerable<FilterCondition> parts) => new([.. parts], NeedsAll: true);

    private static string Under(string field, string name) =>
        $"{field}.{string.Concat(name.EnumerateRunes().Take(MaxNameLength))}";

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

    /// <summary>Reads the form <c>{"column", "operator", "value"}</c>. Null if the object has another form.</summary>
    private FilterCondition? ReadExplicitTest(JsonFields filter, string field) =>
        filter.All.Count == 3
        && filter.Value("column") is { ValueKind: JsonValueKind.String } column
        && filter.Value("operator") is { ValueKind: JsonValueKind.String } name
        && filter.FindAll("value") is [var value]
            ? ReadTest(column.GetString()!, name.GetString()!, value.Value, field)
            : null;

    private FilterCondition ReadEntry(JsonProperty entry, string parent)
    {
        var (name, value, field) = (entry.Name, entry.Value, Under(parent, entry.Name));
        var keyword = name.StartsWith('$') ? NameMatcher.Fold(name) : null;
        return (keyword, value.ValueKind) switch
        {
            ("$and" or "$or", _) => new FilterCombination(ReadEach(value, field), NeedsAll: keyword == "$and"),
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
            FilterOperator.In,
            value.ValueKind == JsonValueKind.Array
                ? [.. value.EnumerateArray().Select(item => ReadOperand(item, field))]
                : [ReadOperand(value, field)],
            field);

        FilterComparison Against(FilterOperator relation, JsonElement bound) =>
            bound.ValueKind is JsonValueKind.String or JsonValueKind.Number
                ? new(column, relation, [ReadOperand(bound, field)], field)
                : throw Wrong(field, "text or a number");

        var isMissing = new FilterComparison(column, FilterOperator.In, [new FilterOperand(null)], field);
        return NameMatcher.Fold(name.TrimStart('$')) switch
        {
            "eq" or "=" or "==" or "in" => Among(),
            "ne" or "!=" or "not" or "notin" or "nin" => new FilterNegation(Among()),
            "gt" or ">" => Against(FilterOperator.Greater, value),
            "gte" or "ge" or ">=" => Against(FilterOperator.AtLeast, value),
            "lt" or "<" => Against(FilterOperator.Less, value),
            "lte" or "le" or "<=" => Against(FilterOperator.AtMost, value),
            "contains" => Against(FilterOperator.Contains, value),
            "startswith" => Against(FilterOperator.StartsWith, value),
            "endswith" => Against(FilterOperator.EndsWith, value),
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
            JsonValueKind.True or JsonValueKind.False => new FilterOperand(value.GetRawText(), IsBoolean: true),
            JsonValueKind.String or JsonValueKind.Number => new FilterOperand(value.ToString()),
            _ => throw Wrong(field, "text, a number, true, false or null, or a list of those"),
        };
    }
}
