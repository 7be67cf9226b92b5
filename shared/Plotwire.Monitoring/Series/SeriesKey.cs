namespace Plotwire.Monitoring.Series;

/// <summary>Names one series of points.</summary>
internal sealed record SeriesKey(string Workspace, SeriesKind Kind, string Name, string? Region = null)
{
    public const string MetricRule = "1 to 200 characters on one line";

    public string Id => Ids.Of(Workspace, Kind.ToString(), Name, Region ?? "");

    public static SeriesKey OfMetric(string workspace, string name) => new(workspace, SeriesKind.Metric, name);

    /// <summary>A monitor's verdicts, one for each interval.</summary>
    public static SeriesKey OfMonitor(string workspace, string name) => new(workspace, SeriesKind.Monitor, name);

    /// <summary>The results of a monitor from one region.</summary>
    public static SeriesKey OfRegion(string workspace, string name, string region) =>
        new(workspace, SeriesKind.Monitor, name, region);

    public static bool IsMetricName(string name) =>
        name.Length <= 200 && !string.IsNullOrWhiteSpace(name) && !name.Any(char.IsControl);
}

internal enum SeriesKind
{
    Metric,
    Monitor,
}
