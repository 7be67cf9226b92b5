using Plotwire.Data;
using Plotwire.Datasets;

namespace Plotwire.Functions.Api.Uploads;

/// <summary>Says how a file would be read, and stores nothing.</summary>
internal sealed class InspectRoutes(Settings settings) : IRouteGroup, IDisposable
{
    private const string FileName = "file";

    private static readonly string[] Overrides = [.. ReadOptions.Overrides.Select(option => option.Name)];

    // Read one file at a time, because each read holds a whole table in memory.
    private readonly SemaphoreSlim _readLock = new(1);

    public void Map(Router router)
    {
        router.Add(
            UploadRoutes.Section, "POST /v1/inspect", "inspectFile", "Show how a file is read, and store nothing")
            .Query(FileName, "The file's name, as a hint.")
            .Query<int>(RowSample.Name, RowSample.Description)
            .Query(ReadOptions.Overrides.Select(option => (option.Name, option.Description)))
            .BodyAs<Stream>("application/octet-stream")
            .Returns(InspectAsync);
    }

    public void Dispose() => _readLock.Dispose();

    private async Task<InspectionResponse> InspectAsync(ApiRequest request)
    {
        request.RefuseUnknownParameters();
        var sample = RowSample.FromQuery(request);

        // Api has the memory for a job, and not for an upload, so a job's limit applies here.
        var limit = settings.Limits.JobBytes;
        var options = settings.Limits.ForReading()
            .With(Overrides.Select(name => KeyValuePair.Create(name, request.Query(name) ?? "")));
        options = options with { MaxBytes = Math.Min(options.MaxBytes, limit.Value) };
        using var content = new MemoryStream();
        await request.ReadWithinLimitAsync(limit, async body =>
        {
            await body.CopyToAsync(content, request.Aborted);
            return content.Seek(0, SeekOrigin.Begin);
        });

        var (table, report) = await ReadAsync(content, request.Query(FileName) ?? "", options, request.Aborted);
        return InspectionResponse.From(report) with { Sample = sample?.Of(table) };
    }

    private async Task<ReadResult> ReadAsync(
        Stream content, string name, ReadOptions options, CancellationToken cancellation)
    {
        await _readLock.WaitAsync(cancellation);
        try
        {
            return await TableReader.ReadAsync(content, name, options, cancellation);
        }
        finally
        {
            _readLock.Release();
        }
    }
}
