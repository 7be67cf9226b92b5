using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using Plotwire.Data;
using Plotwire.Datasets;
using Plotwire.Functions.Api.Audit;

namespace Plotwire.Functions.Api.Uploads;

internal sealed class DatasetRoutes(DatasetStore datasets, DatasetListing listing, AuditLog audit) : IRouteGroup
{
    private static readonly RouteSection Section =
        new("Datasets", "Tables that jobs chart by name. Case in a name makes no difference.");

    public void Map(Router router)
    {
        router.Add(Section, "GET /v1/datasets", "listDatasets", "List datasets").ReturnsPage(ListAsync);
        router.Add(Section, "GET /v1/datasets/{**name}", "getDataset", "Show a dataset, or download its rows")
            .Query("format", "json, which is the default, or csv for the rows.")
            .Query<int>(RowSample.Name, RowSample.Description)
            .Responds(200, "", typeof(DatasetResponse), ApiRoute.Json)
            .Responds(200, "", typeof(string), "text/csv")
            .Writes(ShowAsync);
        router.Add(Section, "DELETE /v1/datasets/{**name}", "deleteDataset", "Delete a dataset")
            .ReturnsNothing(DeleteAsync);
    }

    private static ApiException NotFound(ApiRequest request) => ApiException.NotFound("dataset", request.CatchAllValue);

    private async Task<PageResponse<DatasetResponse>> ListAsync(ApiRequest request) =>
        (await listing.ListAsync(request.Workspace, request.Page, request.Aborted))
            .ToResponse(listed => DatasetResponse.From(listed.Dataset) with { Uncounted = listed.Uncounted });

    private async Task<IResult> ShowAsync(ApiRequest request)
    {
        var dataset = await datasets.FindAsync(request.Workspace, request.CatchAllValue, request.Aborted)
            ?? throw NotFound(request);
        var sample = RowSample.FromQuery(request);
        var table = sample is null ? null : await datasets.LoadAsync(dataset, request.Aborted);
        return request.Query("format") switch
        {
            null or "json" =>
                Show(await datasets.DescribeAsync(dataset, request.Aborted) ?? throw NotFound(request), sample, table),
            "csv" => Download(dataset, await datasets.LoadAsync(dataset, request.Aborted) ?? throw NotFound(request)),
            _ => throw ApiException.Invalid("format", "json or csv"),
        };
    }

    private static IResult Show(Dataset dataset, RowSample? sample, Table? table)
    {
        // Older dataset records have no column roles, so compute them from the rows.
        var report = table is null ? null : ReadReport.Describe(table);
        var response = DatasetResponse.From(dataset with { Columns = report?.Columns ?? dataset.Columns });
        return ApiResults.Json(response with { ChartReason = report?.ChartReason, Sample = sample?.Of(table) });
    }

    private static IResult Download(Dataset dataset, Table table) => ApiResults.Streamed(http =>
    {
        var attachment = new ContentDispositionHeaderValue("attachment");
        attachment.SetHttpFileName($"{dataset.Name.Split('/')[^1]}.csv");
        http.Response.Headers.ContentDisposition = attachment.ToString();
        http.Response.ContentType = "text/csv; charset=utf-8";
        return TableCsv.WriteAsync(table, http.Response.Body, http.RequestAborted);
    });

    private async Task DeleteAsync(ApiRequest request)
    {
        if (!await datasets.DeleteAsync(request.Workspace, request.CatchAllValue, request.Aborted))
        {
            throw NotFound(request);
        }

        await audit.RecordAsync(request.Caller, "dataset.delete", request.CatchAllValue, request.Workspace);
    }
}
