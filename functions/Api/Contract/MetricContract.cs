using System.ComponentModel;
using Plotwire.Core.Contract;
using Plotwire.Monitoring.Series;

namespace Plotwire.Functions.Api.Contract;

internal sealed record NewPointRequest(
    string Name,
    [Description("Default: 1.")] double? Value,
    [Description(SilencePeriodRequest.TimeFormat), JsonTypes("string", "number")] string? Time,
    [Description("The kind of event.")] string? Kind,
    [Description("Cut to 200 characters.")] string? Message);

internal sealed record AcceptedPointsResponse(int Accepted);

internal sealed record MetricResponse(
    string Name,
    [Description("The number of points that the metric has had.")] long Count,
    DateTimeOffset FirstAt,
    DateTimeOffset LastAt,
    [Description("Only where a single metric is shown: its latest points, oldest first.")]
    IReadOnlyList<PointResponse>? Points = null)
{
    public static MetricResponse From(SeriesView metric) =>
        new(metric.Key.Name, metric.End.Count, metric.Earliest, metric.Latest);
}

internal sealed record PointResponse(DateTimeOffset Time, double Value, string? Kind, string? Message);
