using System.Text.Json;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Egress;
using Plotwire.Core.Jobs;
using Plotwire.Core.Uploads;
using Plotwire.Probing.Blackbox;

namespace Plotwire.Probing.Storage;

/// <summary>Takes a blackbox.yml that comes the way of any other upload, and answers with a receipt.</summary>
internal sealed class ProbeModuleUploads(ProbeModuleStore modules, Settings settings)
{
    public bool Takes(UploadName name) =>
        name.File is ProbeModuleFile.Name or "blackbox.yaml" && settings.HasModule(Modules.Monitor);

    /// <summary>
    /// A file that has waited in the bucket since <paramref name="uploadedAt"/> yields to a newer one.
    /// </summary>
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
            var isOvertaken = version.CreatedAt > uploadedAt;
            return receipt with
            {
                Status = isOvertaken ? ReceiptStatus.Skipped : ReceiptStatus.Processed,
                Message = $"Version {version.Number} of the probe modules is in force.",
                Report = isOvertaken ? null : ReportOf(version),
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
