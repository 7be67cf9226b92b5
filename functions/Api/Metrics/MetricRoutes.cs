using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Jobs;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Http;
using Plotwire.Monitoring.Series;

namespace Plotwire.Functions.Api.Metrics;

internal sealed class MetricRoutes(SeriesStore series, AuditLog audit, Settings settings, TimeProvider clock)
    : ModuleResource(settings, Modules.Monitor, "Metrics")
{
    private const int WritesAtOnce = 32;

    private readonly Settings _settings = settings;

    protected override IEnumerable<(string, string, Handler)> Routes =>
    [
        ("POST", "/v1/metrics", PostAsync),
        ("GET", "/v1/metrics", ListAsync),
        ("GET", "/v1/metrics/{**name}", ShowAsync),
        ("DELETE", "/v1/metrics/{**name}", DeleteAsync),
    ];

    private static void Write(Utf8JsonWriter json, SeriesView metric)
    {
        json.WriteString("name", metric.Key.Name);
        json.WriteNumber("count", metric.End.Count);
        json.WriteTime("first_at", metric.Earliest);
        json.WriteTime("last_at", metric.Latest);
    }

    private static void Write(Utf8JsonWriter json, SeriesPoint point)
    {
        json.WriteTime("time", point.Time);
        json.WriteNumber("value", point.Value);
        json.WriteIfPresent("kind", point.Kind);
        json.WriteIfPresent("message", point.Detail);
    }

    private async Task<IResult> PostAsync(ApiRequest request)
    {
        var key = request.IdempotencyKey;
        var body = UserJson.ParseAny((await request.ReadBodyAsync(Limits.MessageBytes)).Span, Limits.JsonDepth);
        var metrics = MetricPointReader.Read(body, _settings, clock.GetUtcNow());

        // Not cancelled with the request: half of a batch is harder to explain than all of it.
        await Parallel.ForEachAsync(
            metrics,
            new ParallelOptions { MaxDegreeOfParallelism = WritesAtOnce },
            async (points, _) => await series.AppendAsync(
                SeriesKey.OfMetric(request.Workspace, points.Key), points, key, CancellationToken.None));
        return Responses.Accepted(
            "/v1/metrics", json => json.WriteNumber("accepted", metrics.Sum(points => points.Count())));
    }

    private async Task<IResult> ListAsync(ApiRequest request) =>
        Responses.List(await series.ListMetricsAsync(request.Workspace, request.Page, request.Aborted), Write);

    private async Task<IResult> ShowAsync(ApiRequest request)
    {
        var metric = await series.OpenAsync(SeriesKey.OfMetric(request.Workspace, request.CatchAllValue), request.Aborted)
            ?? throw ApiException.NotFound("metric", request.CatchAllValue);
        var points = await metric.LatestAsync(request.Page.Limit, request.Aborted);
        return Responses.Ok(json =>
        {
            Write(json, metric);
            json.WriteObjects("points", points, Write);
        });
    }

    private async Task<IResult> DeleteAsync(ApiRequest request)
    {
        if (!await series.DeleteAsync(SeriesKey.OfMetric(request.Workspace, request.CatchAllValue), request.Aborted))
        {
            throw ApiException.NotFound("metric", request.CatchAllValue);
        }

        await audit.RecordAsync(request.Caller, "metric.delete", request.CatchAllValue, request.Workspace);
        return Responses.NoContent;
    }
}
