using Plotwire.Functions.Api.Audit;
using Plotwire.Monitoring;
using Plotwire.Monitoring.Series;

namespace Plotwire.Functions.Api.Metrics;

internal sealed class MetricRoutes(SeriesStore series, AuditLog audit, MonitorSettings settings, TimeProvider clock)
    : IRouteGroup
{
    private const int WritesAtOnce = 32;

    private static readonly RouteSection Section =
        new("Metrics", "Numbers, events and heartbeats.", Module: Modules.Monitor);

    public void Map(Router router)
    {
        router.Add(Section, "POST /v1/metrics", "postMetrics", "Store points: all of them, or none")
            .Header(ApiRequest.KeyHeader, "Makes it safe to send the request again soon.")
            .BodyOrList<NewPointRequest>()
            .Returns(202, PostAsync, _ => "/v1/metrics");
        router.Add(Section, "GET /v1/metrics", "listMetrics", "List metrics, by name").ReturnsPage(ListAsync);
        router.Add(Section, "GET /v1/metrics/{**name}", "getMetric", "Show a metric's latest points")
            .Query<int>("limit", "The number of points. Default: 50. More than 500 counts as 500.")
            .Returns(ShowAsync, "points");
        router.Add(Section, "DELETE /v1/metrics/{**name}", "deleteMetric", "Delete a metric permanently")
            .ReturnsNothing(DeleteAsync);
    }

    private async Task<AcceptedPointsResponse> PostAsync(ApiRequest request)
    {
        var key = request.IdempotencyKey;
        var body = await request.ReadJsonAsync(request.Limits.MessageBytes);
        var metrics = MetricPointReader.Read(body, settings, clock.GetUtcNow());

        // Not cancelled with the request, so that a batch is not left half stored.
        await Parallel.ForEachAsync(
            metrics,
            new ParallelOptions { MaxDegreeOfParallelism = WritesAtOnce },
            async (points, _) => await series.AppendAsync(
                SeriesKey.OfMetric(request.Workspace, points.Key), points, key, CancellationToken.None));
        return new AcceptedPointsResponse(metrics.Sum(points => points.Count()));
    }

    private async Task<PageResponse<MetricResponse>> ListAsync(ApiRequest request) =>
        (await series.ListMetricsAsync(request.Workspace, request.Page, request.Aborted))
            .ToResponse(MetricResponse.From);

    private async Task<MetricResponse> ShowAsync(ApiRequest request)
    {
        var metric = await series.OpenAsync(
            SeriesKey.OfMetric(request.Workspace, request.CatchAllValue), request.Aborted)
            ?? throw ApiException.NotFound("metric", request.CatchAllValue);
        var points = await metric.LatestAsync(request.Page.Limit, request.Aborted);
        return MetricResponse.From(metric) with
        {
            Points = [.. points.Select(point => new PointResponse(point.Time, point.Value, point.Kind, point.Detail))],
        };
    }

    private async Task DeleteAsync(ApiRequest request)
    {
        if (!await series.DeleteAsync(SeriesKey.OfMetric(request.Workspace, request.CatchAllValue), request.Aborted))
        {
            throw ApiException.NotFound("metric", request.CatchAllValue);
        }

        await audit.RecordAsync(request.Caller, "metric.delete", request.CatchAllValue, request.Workspace);
    }
}
