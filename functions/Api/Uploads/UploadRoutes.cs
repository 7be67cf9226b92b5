using System.Text;
using Plotwire.Core.Contract;
using Plotwire.Core.Telemetry;
using Plotwire.Core.Uploads;
using Plotwire.Data;
using Plotwire.Datasets;
using Plotwire.Functions.Api.Monitors;
using Plotwire.Rendering;

namespace Plotwire.Functions.Api.Uploads;

internal sealed class UploadRoutes(
    IObjectStore objects, ReceiptStore receipts, ProbeModuleRoutes probeModules, Settings settings) : IRouteGroup
{
    // The options are stored in the object's metadata, which holds 8 KiB.
    private const int MaxOptionBytes = 8_000;

    private static readonly string[] OptionNames =
        [.. UploadOptions.Known.Select(option => option.Name), .. ReadOptions.Overrides.Select(option => option.Name)];

    public static readonly RouteSection Section = new("Uploads", "Files that become datasets.");

    public void Map(Router router)
    {
        router.Add(Section, "PUT /v1/uploads/{**file}", "uploadFile", "Store a file; SPY.csv becomes the dataset SPY")
            .Query(UploadOptions.Known)
            .Query(ReadOptions.Overrides.Select(option => (option.Name, option.Description)))
            .BodyAs<Stream>("application/octet-stream")
            .Returns(202, StoreAsync, receipt => $"/v1/uploads/{Uri.EscapeDataString(receipt.File)}");
        router.Add(Section, "GET /v1/uploads/{**file}", "getReceipt", "Show the result of a file's newest upload")
            .Returns(ShowAsync);
    }

    private static UploadName NameIn(ApiRequest request) => UploadName.IsValid(request.CatchAllValue)
        ? new UploadName(request.Workspace, request.CatchAllValue)
        : throw ApiException.Invalid("file", UploadName.Rule);

    private async Task<ReceiptResponse> StoreAsync(ApiRequest request)
    {
        var name = NameIn(request);
        var options = OptionsIn(request, name);
        if (request.Http.Request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw ApiException.Invalid("body", "the file itself, as `curl -T FILE` sends it, and not a form");
        }

        if (await probeModules.TakeUploadAsync(request, name) is { } loaded)
        {
            return ReceiptResponse.From(loaded);
        }

        var write = new ObjectWrite(Bucket.Uploads, name.ObjectName, "application/octet-stream")
        {
            Metadata = options.Values.WithTraceParent(Tracing.ObjectKey),
        };
        var stored = await request.ReadWithinLimitAsync(
            settings.Limits.UploadBytes, body => objects.WriteAsync(write, body, request.Aborted));
        var receipt = UploadReceipt.For(name, stored!.Generation, stored.Size, ReceiptStatus.Pending) with
        {
            Dataset = options.Dataset,
        };
        await receipts.SaveAsync(receipt, CancellationToken.None);
        return ReceiptResponse.From(receipt);
    }

    private async Task<ReceiptResponse> ShowAsync(ApiRequest request)
    {
        var receipt = await receipts.GetAsync(NameIn(request), request.Aborted)
            ?? throw ApiException.NotFound("upload", request.CatchAllValue);
        return ReceiptResponse.From(receipt) with { UpdatedAt = receipt.UpdatedAt };
    }

    /// <summary>
    /// Validates the options as ParseUpload will, so that an error is returned before the file is sent.
    /// </summary>
    private UploadOptions OptionsIn(ApiRequest request, UploadName name)
    {
        request.RefuseUnknownParameters();
        var options = new UploadOptions(
            name, OptionNames.Select(option => KeyValuePair.Create(option, request.Query(option) ?? "")));
        if (options.Values.Sum(entry => Encoding.UTF8.GetByteCount(entry.Key + entry.Value)) > MaxOptionBytes)
        {
            throw ApiException.Invalid("query", $"at most {MaxOptionBytes} bytes");
        }

        _ = (options.Dataset, options.Merges, options.PublishesRows, settings.Limits.ForReading().With(options.Values));
        if (options.AsksForChart)
        {
            var (job, fault) = options.ChartJob(options.Dataset, settings.Limits);
            job.ValidateCallbackUrl(settings.Egress);
            ParsedChartJob.Parse(fault is null ? job.Body : throw fault, settings.Limits);
        }

        return options;
    }
}
