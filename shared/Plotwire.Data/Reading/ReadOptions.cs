using System.Text;

namespace Plotwire.Data;

/// <summary>The limits of a read, and overrides for what the reader would infer.</summary>
public sealed record ReadOptions
{
    /// <summary>The overrides that <see cref="With"/> takes.</summary>
    public static IReadOnlyList<ReadOverride> Overrides => OverrideParser.Descriptions;

    /// <summary>The maximum size of a file after decompression.</summary>
    public long MaxBytes { get; init; } = 500L * 1024 * 1024;

    /// <summary>The maximum number of rows in a table.</summary>
    public int MaxRows { get; init; } = 10_000_000;

    /// <summary>The maximum number of columns in a table.</summary>
    public int MaxColumns { get; init; } = 1_000;

    /// <summary>The maximum number of cells in a table, including empty cells. This limits memory use.</summary>
    public long MaxCells { get; init; } = 100_000_000;

    internal static ReadOptions Default { get; } = new();

    internal DateOrder? DateOrder { get; init; }

    internal DecimalMark? DecimalMark { get; init; }

    internal Encoding? Encoding { get; init; }

    internal char? Separator { get; init; }

    /// <summary>The line of the column names, from 1, or 0 when there is none.</summary>
    internal int? HeaderLine { get; init; }

    internal string? Sheet { get; init; }

    internal string? JsonPath { get; init; }

    /// <summary>New names by position, or as <c>new=old</c>.</summary>
    internal IReadOnlyList<string> Columns { get; init; } = [];

    internal IReadOnlyList<string> TextColumns { get; init; } = [];

    /// <summary>These options with overrides applied. Other names and empty values are ignored.</summary>
    /// <exception cref="TableException">An override has an invalid value.</exception>
    public ReadOptions With(IEnumerable<KeyValuePair<string, string>> overrides) =>
        overrides.Aggregate(this, (options, pair) => OverrideParser.Apply(options, pair.Key, pair.Value));

    internal void CheckBytes(long bytes) => Check(bytes, MaxBytes, "bytes after inflating", null);

    internal void CheckShape(long rows, long columns, string? field = null)
    {
        Check(rows, MaxRows, "rows", field);
        Check(columns, MaxColumns, "columns", field);
        Check(rows * columns, MaxCells, "cells", field);
    }

    internal void CheckCells(long cells) => Check(cells, MaxCells, "cells", null);

    private static void Check(long count, long limit, string what, string? field)
    {
        if (count > limit)
        {
            throw Exceeded(limit, what, field);
        }
    }

    private static TableException Exceeded(long limit, string what, string? field) =>
        TableException.LimitExceeded($"The data is past the limit of {limit:N0} {what}.", field);
}

/// <summary>A setting that a caller can give to replace what the reader would infer.</summary>
/// <param name="Name">The name in snake_case.</param>
/// <param name="Description">One sentence of help, with the values that it takes.</param>
public sealed record ReadOverride(string Name, string Description);
