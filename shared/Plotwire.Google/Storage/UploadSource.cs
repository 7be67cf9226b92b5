using System.Runtime.ExceptionServices;

namespace Plotwire.Google.Storage;

/// <summary>
/// Wraps the caller's content for Google's uploader, which reports content errors and service errors in the same way.
/// This stream records content errors, so that a file over its size limit is not mistaken for an outage.
/// </summary>
internal sealed class UploadSource(Stream content) : AsyncReadStream
{
    public ExceptionDispatchInfo? ReadError { get; private set; }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            return await content.ReadAsync(buffer, cancellationToken);
        }
        catch (Exception fault)
        {
            ReadError = ExceptionDispatchInfo.Capture(fault);
            throw;
        }
    }
}
