namespace Plotwire.Data;

/// <summary>The kinds of chart that can be recommended.</summary>
internal enum ChartKind
{
    Line,
    Bar,
    Pie,
    Scatter,
    Box,
    Histogram,
}

/// <summary>What a job has already decided. The recommender decides the rest.</summary>
internal sealed record ChartHints
{
    /// <summary>The hints of a job with no options.</summary>
    public static ChartHints None { get; } = new();

    public ChartKind? Kind { get; init; }

    public Column? X { get; init; }

    public IReadOnlyList<NumberColumn> Y { get; init; } = [];

    /// <summary>The columns on the second y axis. They are not used for anything else.</summary>
    public IReadOnlyList<NumberColumn> Y2 { get; init; } = [];

    public Column? Group { get; init; }

    public bool HasInterval { get; init; }

    /// <summary>
    /// Whether the job stacks its series or sets its y axis, so that all series must share that axis.
    /// </summary>
    public bool NeedsOneAxis { get; init; }

    /// <summary>Whether the job asks for horizontal bars, which have no panels.</summary>
    public bool IsHorizontal { get; init; }

    /// <summary>The maximum number of series that a job may draw.</summary>
    public int SeriesLimit { get; init; } = 64;

    /// <summary>The rows within the job's dates and symbols, or null for all.</summary>
    public int[]? Rows { get; init; }

    /// <summary>Whether the job names its columns. If so, no row is left out to improve readability.</summary>
    public bool SpecifiesColumns => X is not null || Y.Count > 0 || Group is not null;
}
