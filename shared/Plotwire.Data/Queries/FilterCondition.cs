namespace Plotwire.Data;

/// <summary>A part of a filter.</summary>
internal abstract record FilterCondition
{
    /// <summary>Finds the columns and reads the values once, and returns the test of one row.</summary>
    public abstract Func<int, bool> Bind(FilterScope scope);
}

/// <summary>What a filter is applied to, and when.</summary>
internal sealed record FilterScope(Table Table, DateTimeOffset Now, TimeZoneInfo? Zone);

internal sealed record FilterNegation(FilterCondition Inner) : FilterCondition
{
    public override Func<int, bool> Bind(FilterScope scope)
    {
        var passes = Inner.Bind(scope);
        return row => !passes(row);
    }
}

/// <summary>All of some conditions, or any of them.</summary>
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
