namespace Plotwire.Data;

/// <summary>A part of a filter.</summary>
internal abstract record FilterCondition
{
    /// <summary>Resolves the columns and parses the values once. Returns a predicate for a row.</summary>
    public abstract Func<int, bool> Bind(FilterScope scope);
}

/// <summary>The table that a filter is applied to, with the current time and the time zone.</summary>
internal sealed record FilterScope(Table Table, DateTimeOffset Now, TimeZoneInfo? Zone);

internal sealed record FilterNegation(FilterCondition Inner) : FilterCondition
{
    public override Func<int, bool> Bind(FilterScope scope)
    {
        var passes = Inner.Bind(scope);
        return row => !passes(row);
    }
}

/// <summary>Combines conditions with AND or with OR.</summary>
internal sealed record FilterCombination(IReadOnlyList<FilterCondition> Parts, bool NeedsAll) : FilterCondition
{
    public override Func<int, bool> Bind(FilterScope scope)
    {
        var tests = Parts.Select(part => part.Bind(scope)).ToArray();
        return row =>
        {
            foreach (var passes in tests)
            {
                if (passes(row) != NeedsAll)
                {
                    return !NeedsAll;
                }
            }

            return NeedsAll;
        };
    }
}
