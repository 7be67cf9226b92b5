using System.IO.Compression;

namespace Plotwire.Google.Storage;

/// <summary>
/// Streams an object's bytes as they are stored. A gzip-encoded object stays compressed, so that its size and checksum
/// stay valid and its reader can limit the decompressed size. The checksum is compared at the end.
/// </summary>
internal sealed class ObjectDownloadStream(
    HttpResponseMessage response, Stream body, string? expectedChecksum, TimeSpan timeout)
    : AsyncReadStream
{
    public const string Gzip = "gzip";

    private const string ChecksumPrefix = "crc32c=";

    private readonly Crc32C _checksum = new();

    /// <summary>The stream takes ownership of the response, and disposes of it.</summary>
    public static async Task<ObjectDownloadStream> OpenAsync(
        HttpResponseMessage response, TimeSpan timeout, CancellationToken cancellation)
    {
        var isStoredAsGzip = Values(response, "x-goog-stored-content-encoding").Contains(Gzip);
        var isSentAsGzip = response.Content.Headers.ContentEncoding.Contains(Gzip);
        var body = await response.Content.ReadAsStreamAsync(cancellation);
        if (isSentAsGzip && !isStoredAsGzip)
        {
            body = new GZipStream(body, CompressionMode.Decompress);
        }

        // The checksum covers the stored bytes, so it cannot verify an object that the service decompressed.
        var hashes = isStoredAsGzip && !isSentAsGzip ? [] : Values(response, "x-goog-hash");
        var checksum = hashes.FirstOrDefault(hash => hash.StartsWith(ChecksumPrefix, StringComparison.Ordinal));
        return new ObjectDownloadStream(response, body, checksum?[ChecksumPrefix.Length..], timeout);
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var count = await ReceiveAsync(buffer, cancellationToken);
        _checksum.Append(buffer.Span[..count]);
        if (count == 0 && !buffer.IsEmpty && expectedChecksum is not null && expectedChecksum != _checksum.ToBase64())
        {
            throw new BackendException("A download from Cloud Storage does not match its checksum.");
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            body.Dispose();
            response.Dispose();
        }

        base.Dispose(disposing);
    }

    private static IEnumerable<string> Values(HttpResponseMessage response, string header) =>
        response.Headers.TryGetValues(header, out var lines)
            ? lines.SelectMany(line => line.Split(',', StringSplitOptions.TrimEntries))
            : [];

    // The timeout applies to each read, because the whole download may take minutes.
    private async ValueTask<int> ReceiveAsync(Memory<byte> buffer, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(timeout);
        try
        {
            return await body.ReadAsync(buffer, limit.Token);
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            var how = limit.IsCancellationRequested ? "stalled" : "was interrupted";
            throw new BackendException($"A download from Cloud Storage {how}.", fault);
        }
    }
}
