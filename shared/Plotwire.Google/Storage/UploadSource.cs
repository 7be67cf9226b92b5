using System.Runtime.ExceptionServices;

namespace Plotwire.Google.Storage;

/// <summary>
/// The caller's content on its way through Google's uploader, which reports a fault of the content and a fault of the
/// service alike. This remembers the first kind, so that a file past its limit is not taken for an outage.
/// </summary>
internal sealed class UploadSource(Stream content) : AsyncReadStream
{
    public ExceptionDispatchInfo? Fault { get; private set; }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            return await content.ReadAsync(buffer, cancellationToken);
        }
        catch (Exception fault)
        {
            Fault = ExceptionDispatchInfo.Capture(fault);
            throw;
        }
    }
}
