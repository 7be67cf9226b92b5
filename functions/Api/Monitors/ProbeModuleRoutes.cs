using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Jobs;
using Plotwire.Core.Uploads;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Http;
using Plotwire.Probing.Blackbox;
using Plotwire.Probing.Storage;

namespace Plotwire.Functions.Api.Monitors;

/// <summary>A workspace's blackbox.yml. The file itself is never given back, since it holds secrets.</summary>
internal sealed class ProbeModuleRoutes(
    ProbeModuleStore modules,
    ProbeModuleUploads uploads,
    ReceiptStore receipts,
    AuditLog audit,
    TimeProvider clock,
    Settings settings) : ModuleResource(settings, Modules.Monitor, "Probe modules")
{
    protected override IEnumerable<(string, string, Handler)> Routes =>
    [
        ("PUT", "/v1/probe-modules", LoadAsync),
        ("GET", "/v1/probe-modules", ListAsync),
        ("GET", "/v1/probe-modules/versions", VersionsAsync),
        ("GET", "/v1/probe-modules/versions/{version}", ShowVersionAsync),
        ("POST", "/v1/probe-modules/versions/{version}/restore", RestoreAsync),
    ];

    /// <summary>
    /// Loads a blackbox.yml that was sent as an upload. It is kept out of the bucket, which is not sealed.
    /// </summary>
    /// <returns>Null for any other file.</returns>
    public async Task<IResult?> TakeUploadAsync(ApiRequest request, UploadName name)
    {
        if (!uploads.Takes(name))
        {
            return null;
        }

        if (request.Http.Request.Query.Keys.FirstOrDefault() is { } option)
        {
            throw ApiException.Invalid(option, $"left out: {name.File} holds probe modules, and is no table");
        }

        // A bucket's generations are microseconds too, so the receipts of both ways keep their order.
        var generation = (clock.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
        var pending = UploadReceipt.For(name, generation, 0, ReceiptStatus.Pending);
        var receipt = await request.ReadWithinLimitAsync(
            Limits.MessageBytes, body => uploads.LoadAsync(pending, body, uploadedAt: null, request.Aborted));
        await receipts.SaveAsync(receipt, CancellationToken.None);
        if (receipt.Status == ReceiptStatus.Processed)
        {
            await audit.RecordAsync(request.Caller, "probe_modules.load", name.File, request.Workspace);
        }

        return Responses.Accepted($"/v1/uploads/{name.File}", receipt.WriteFields);
    }

    private static void WriteVersion(Utf8JsonWriter json, ProbeModuleVersion version)
    {
        json.WriteNumber("version", version.Number);
        json.WriteTime("created_at", version.CreatedAt);
        MonitorView.WriteNumber(json, "restored_from", version.RestoredFrom);
        json.WriteArray("names", version.Names, json.WriteStringValue);
        json.WriteArray("warnings", version.Warnings ?? [], json.WriteStringValue);
    }

    private static void WriteModule(Utf8JsonWriter json, ProbeModule module, ProbeModuleSet set)
    {
        var isOwn = set.Own!.Usable.ContainsKey(module.Name);
        json.WriteString("name", module.Name);
        json.WriteString("prober", module.Prober);
        json.WriteString("timeout", Durations.Format(module.Timeout));
        json.WriteBoolean("built_in", !isOwn);
        MonitorView.WriteNumber(json, "version", isOwn ? set.Version : null);
        json.WritePropertyName("config");
        module.Listing.WriteTo(json);
    }

    private static ProbeModuleSet Readable(ProbeModuleSet set) => set.Own is null
        ? throw new ApiException(StatusCodes.Status409Conflict, "modules_unreadable", ProbeModuleSet.Unreadable)
        : set;

    private async Task<IResult> LoadAsync(ApiRequest request)
    {
        var body = await request.ReadBodyAsync(Limits.MessageBytes);
        return await ChangeAsync(
            request, "load", () =>
                modules.SaveAsync(request.Workspace, ProbeModuleFile.Decode(body), uploadedAt: null, request.Aborted));
    }

    private async Task<IResult> RestoreAsync(ApiRequest request)
    {
        var earlier = await FindAsync(request);
        return await ChangeAsync(request, "restore", () => modules.RestoreAsync(earlier, request.Aborted));
    }

    private async Task<IResult> ListAsync(ApiRequest request)
    {
        var (set, page) = (Readable(await modules.CurrentAsync(request.Workspace, request.Aborted)), request.Page);
        var rest = set.All.Where(module => string.CompareOrdinal(module.Name, page.After) > 0).ToList();
        return Responses.Ok(json =>
        {
            json.WriteObjects("items", rest.Take(page.Limit), (json, module) => WriteModule(json, module, set));
            json.WriteString(
                "next", rest.Count > page.Limit ? ApiRequest.EncodeCursor(rest[page.Limit - 1].Name) : null);
            json.WriteArray("warnings", set.Own!.Warnings, json.WriteStringValue);
        });
    }

    private async Task<IResult> VersionsAsync(ApiRequest request) =>
        Responses.List(await modules.ListAsync(request.Workspace, request.Page, request.Aborted), WriteVersion);

    private async Task<IResult> ShowVersionAsync(ApiRequest request)
    {
        var version = await FindAsync(request);
        var set = Readable(modules.Open(version));
        return Responses.Ok(json =>
        {
            WriteVersion(json, version);
            json.WriteObjects("modules", set.Own!.Usable.Values, (json, module) => WriteModule(json, module, set));
        });
    }

    private async Task<IResult> ChangeAsync(ApiRequest request, string verb, Func<Task<ProbeModuleVersion>> change)
    {
        try
        {
            var version = await change();
            await audit.RecordAsync(request.Caller, $"probe_modules.{verb}", ProbeModuleFile.Name, request.Workspace);
            return Responses.Ok(json => WriteVersion(json, version));
        }
        catch (ProbeModuleFileException refusal)
        {
            throw new JobException(ProbeModuleFileException.Code, refusal.Message, refusal.Faults[0].Field);
        }
    }

    private async Task<ProbeModuleVersion> FindAsync(ApiRequest request) =>
        (int.TryParse(request.Route("version"), CultureInfo.InvariantCulture, out var number)
            ? await modules.GetAsync(request.Workspace, number, request.Aborted)
            : null)
        ?? throw ApiException.NotFound("version", request.Route("version"));
}
