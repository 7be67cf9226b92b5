namespace Plotwire.Charts;

/// <summary>One direction of a grid: its axis, each row's cell along it, and the edges of those cells.</summary>
internal sealed record HeatmapAxis(Axis Axis, int[] OfRow, double[] Edges)
{
    public int Count => Edges.Length - 1;

    /// <summary>Returns the name of a cell. Null for bins, which are expected to hold many rows.</summary>
    public Func<int, string>? NameOf { get; init; }

    public static HeatmapAxis Of(Axis axis, int[] ofRow, int count) =>
        new(axis, ofRow, Array.ConvertAll(NumberWriter.Sequence(count + 1), edge => edge - 0.5));
}

/// <summary>The cells of a heatmap, row by row, and an optional description of their values.</summary>
internal sealed record HeatmapGrid(HeatmapAxis X, HeatmapAxis Y, double[] Values, string? Description = null)
{
    /// <summary>The unit of the values. A count has none.</summary>
    public ColumnUnit? Unit { get; init; }
}
