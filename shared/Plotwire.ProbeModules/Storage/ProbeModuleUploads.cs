using Plotwire.Core.Egress;
using Plotwire.Core.Uploads;
using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Storage;

/// <summary>Loads a blackbox.yml that arrives as an ordinary upload, and returns a receipt.</summary>
internal sealed class ProbeModuleUploads(ProbeModuleStore modules, Settings settings)
{
    public bool Accepts(UploadName name) =>
        name.File is ProbeModuleFile.Name or "blackbox.yaml" && settings.HasModule(Modules.Monitor);

    /// <summary>Loads the file, unless a version newer than <paramref name="uploadedAt"/> already exists.</summary>
    public async Task<UploadReceipt> LoadAsync(
        UploadReceipt receipt, Stream content, DateTimeOffset? uploadedAt, CancellationToken cancellation)
    {
        var limit = settings.Limits.MessageBytes;
        var (bytes, isCut) = await content.ReadAtMostAsync(limit.Value, cancellation);
        if (isCut)
        {
            return receipt.Failed(ErrorCodes.LimitExceeded, $"The file has more bytes than the limit of {limit}.");
        }

        receipt = receipt with { Size = bytes.Length };
        try
        {
            var version =
                await modules.SaveAsync(receipt.Workspace, ProbeModuleFile.Decode(bytes), uploadedAt, cancellation);
            var isSuperseded = version.CreatedAt > uploadedAt;
            return receipt with
            {
                Status = isSuperseded ? ReceiptStatus.Skipped : ReceiptStatus.Processed,
                Message = $"Version {version.Number} of the probe modules is in force.",
                Report = isSuperseded ? null : ReportOf(version),
            };
        }
        catch (ProbeModuleFileException refusal)
        {
            return receipt.Failed(ProbeModuleFileException.Code, refusal.Message);
        }
    }

    private static JsonElement ReportOf(ProbeModuleVersion version) => JsonElement.Parse(
        PlainJson.Object(json => json.WriteArray("warnings", version.Warnings ?? [], json.WriteStringValue)).Span);
}
