namespace Plotwire.Data;

/// <summary>A chart for a table: its kind, the columns and rows that it draws, and why.</summary>
/// <param name="Kind">The kind of chart.</param>
/// <param name="Reason">One sentence on why it was chosen.</param>
/// <param name="Table">The table that has the rows. It is a new table if the source was unpivoted.</param>
internal sealed record Recommendation(ChartKind Kind, string Reason, Table Table)
{
    /// <summary>The rows to draw, or null for all.</summary>
    public int[]? Rows { get; init; }

    /// <summary>The x column, or null to use row numbers.</summary>
    public Column? X { get; init; }

    /// <summary>The y columns, or empty to count the rows.</summary>
    public IReadOnlyList<NumberColumn> Y { get; init; } = [];

    public Column? Group { get; init; }

    /// <summary>Whether rows with the same x are combined on purpose, so that no warning is needed.</summary>
    public bool CombinesRows { get; init; }

    /// <summary>The time interval by which rows are combined.</summary>
    public TimeStep? Interval { get; init; }

    /// <summary>Whether the bars are a ranking: horizontal, with the largest on top.</summary>
    public bool IsRanking { get; init; }

    public bool IsStacked { get; init; }

    /// <summary>Which axes are logarithmic.</summary>
    public (bool X, bool Y) AreLog { get; init; }

    /// <summary>The names of the series in each panel, from the top. Empty where all share one axis.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Panels { get; init; } = [];

    public IReadOnlyList<ChartNote> Notes { get; init; } = [];
}

/// <summary>Something that a reader must know about the rows or columns that were chosen.</summary>
/// <param name="Subtitle">A few words to draw on the chart, if it would mislead without them.</param>
/// <param name="Warning">A sentence for the job's author, which says what to set for another result.</param>
internal sealed record ChartNote(string? Subtitle, string? Warning = null);
