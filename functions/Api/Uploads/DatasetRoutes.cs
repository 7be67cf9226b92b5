using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using Plotwire.Core.Documents;
using Plotwire.Data;
using Plotwire.Datasets;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Uploads;

internal sealed class DatasetRoutes(DatasetStore datasets, DatasetListing listing, AuditLog audit) : IRouteGroup
{
    public void Map(Router router)
    {
        router.Map("GET", "/v1/datasets", Access.Key, ListAsync);
        router.Map("GET", "/v1/datasets/{**name}", Access.Key, ShowAsync);
        router.Map("DELETE", "/v1/datasets/{**name}", Access.Key, DeleteAsync);
    }

    private static void Write(Utf8JsonWriter json, Dataset dataset)
    {
        json.WriteString("name", dataset.Name);
        json.WriteNumber("rows", dataset.Rows);
        json.WritePropertyName("columns");
        JsonSerializer.Serialize(json, dataset.Columns, DatasetJson.Default.IReadOnlyListColumnReport);
        json.WriteBoolean("live", !dataset.HasFile);
        json.WriteString(dataset.HasFile ? "file" : "model", dataset.HasFile ? dataset.Newest.File : dataset.Model);
        json.WriteTime("updated_at", dataset.Newest.Time);
    }

    private static void WriteListed(Utf8JsonWriter json, ListedDataset listed)
    {
        Write(json, listed.Dataset);
        if (listed.Uncounted is { } why)
        {
            json.WriteString("uncounted", why);
        }
    }

    private static ApiException NotFound(ApiRequest request) => ApiException.NotFound("dataset", request.CatchAllValue);

    private async Task<IResult> ListAsync(ApiRequest request) =>
        Responses.List(await listing.ListAsync(request.Workspace, request.Page, request.Aborted), WriteListed);

    private async Task<IResult> ShowAsync(ApiRequest request)
    {
        var dataset = await datasets.FindAsync(request.Workspace, request.CatchAllValue, request.Aborted)
            ?? throw NotFound(request);
        var sample = RowSample.AskedIn(request);
        var table = sample is null ? null : await datasets.LoadAsync(dataset, request.Aborted);
        return request.Query("format") switch
        {
            null or "json" =>
                Show(await datasets.DescribeAsync(dataset, request.Aborted) ?? throw NotFound(request), sample, table),
            "csv" => Download(dataset, await datasets.LoadAsync(dataset, request.Aborted) ?? throw NotFound(request)),
            _ => throw ApiException.Invalid("format", "json or csv"),
        };
    }

    private static IResult Show(Dataset dataset, RowSample? sample, Table? table) => Responses.Ok(json =>
    {
        // The rows give the roles too, which the record of an older dataset lacks.
        var report = table is null ? null : ReadReport.Describe(table);
        Write(json, dataset with { Columns = report?.Columns ?? dataset.Columns });
        if (report?.ChartReason is { } reason)
        {
            json.WriteString("chart_reason", reason);
        }

        sample?.Write(json, table);
    });

    private static IResult Download(Dataset dataset, Table table) => Responses.Streamed(http =>
    {
        var attachment = new ContentDispositionHeaderValue("attachment");
        attachment.SetHttpFileName($"{dataset.Name.Split('/')[^1]}.csv");
        http.Response.Headers.ContentDisposition = attachment.ToString();
        http.Response.ContentType = "text/csv; charset=utf-8";
        return TableCsv.WriteAsync(table, http.Response.Body, http.RequestAborted);
    });

    private async Task<IResult> DeleteAsync(ApiRequest request)
    {
        if (!await datasets.DeleteAsync(request.Workspace, request.CatchAllValue, request.Aborted))
        {
            throw NotFound(request);
        }

        await audit.RecordAsync(request.Caller, "dataset.delete", request.CatchAllValue, request.Workspace);
        return Responses.NoContent;
    }
}
