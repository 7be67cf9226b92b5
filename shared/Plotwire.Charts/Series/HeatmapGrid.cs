namespace Plotwire.Charts;

/// <summary>One direction of a grid: its axis, each row's cell along it, and the edges of those cells.</summary>
internal sealed record HeatmapAxis(Axis Axis, int[] OfRow, double[] Edges)
{
    public int Count => Edges.Length - 1;

    /// <summary>What a cell is called. Bins, which are meant to hold many rows, have no names.</summary>
    public Func<int, string>? NameOf { get; init; }

    public static HeatmapAxis Of(Axis axis, int[] ofRow, int count) =>
        new(axis, ofRow, Array.ConvertAll(NumberWriter.Counting(count + 1), edge => edge - 0.5));
}

/// <summary>The cells of a heatmap, row by row, and what their values are if that is worth saying.</summary>
internal sealed record HeatmapGrid(HeatmapAxis X, HeatmapAxis Y, double[] Values, string? Meaning = null)
{
    /// <summary>The unit of the values. A count has none.</summary>
    public ColumnUnit? Unit { get; init; }
}
