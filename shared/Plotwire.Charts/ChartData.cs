namespace Plotwire.Charts;

/// <summary>A table to draw. It may be unsorted, hold several symbols and extend past the job's dates.</summary>
/// <param name="Table">The whole dataset.</param>
/// <param name="Name">Its symbol or dataset name, for the title and the legend.</param>
public sealed record ChartData(Table Table, string? Name = null);
