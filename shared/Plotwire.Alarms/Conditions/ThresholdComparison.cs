namespace Plotwire.Alarms.Conditions;

/// <summary>An operator and a threshold.</summary>
internal sealed record ThresholdComparison(ComparisonOperator Operator, double Threshold)
{
    public bool Holds(double value) => Operator.Holds(value, Threshold);

    public string Describe(string unit) => $"{Operator.Words} {NoticeFormat.Of(Threshold)}{unit}";
}

internal sealed record ComparisonOperator(string Words, Func<double, double, bool> Holds)
{
    public const string Rule = "one of >, >=, <, <=, == and !=";

    public static IReadOnlyList<string> Symbols { get; } = [">", ">=", "<", "<=", "==", "!="];

    public static ComparisonOperator? Find(string name) => name.ToLowerInvariant() switch
    {
        ">" or "gt" or "above" or "greater_than" => new("above", (value, limit) => value > limit),
        ">=" or "gte" or "ge" or "greater_than_or_equal" => new("at or above", (value, limit) => value >= limit),
        "<" or "lt" or "below" or "less_than" => new("below", (value, limit) => value < limit),
        "<=" or "lte" or "le" or "less_than_or_equal" => new("at or below", (value, limit) => value <= limit),
        "==" or "=" or "eq" or "equals" => new("equal to", (value, limit) => value == limit),
        "!=" or "ne" or "neq" or "not_equals" => new("other than", (value, limit) => value != limit),
        _ => null,
    };
}
