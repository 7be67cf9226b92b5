namespace Plotwire.Charts;

/// <summary>The options of a job that charts a monitor's results or a metric's points.</summary>
public sealed class SeriesChoice
{
    internal SeriesChoice(bool isMonitor, string? window, string? region) =>
        (IsMonitor, Window, Region) = (isMonitor, window, region);

    /// <summary>True for a monitor, and false for a metric.</summary>
    public bool IsMonitor { get; }

    /// <summary>How far back to look, as the job wrote it.</summary>
    public string? Window { get; }

    /// <summary>The region whose monitor results are charted.</summary>
    public string? Region { get; }
}
