using Microsoft.AspNetCore.Http;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Http;
using Plotwire.Monitoring.Monitors;
using Plotwire.Probing;
using Plotwire.Probing.Storage;
using Monitor = Plotwire.Monitoring.Monitors.Monitor;

namespace Plotwire.Functions.Api.Monitors;

internal sealed class MonitorRoutes(
    MonitorStore monitors,
    MonitorQueries views,
    MonitorRequestReader form,
    ProbeModuleStore modules,
    Prober prober,
    AuditLog audit,
    TimeProvider clock,
    Settings settings) : ModuleResource(settings, Modules.Monitor, "Monitors")
{
    protected override IEnumerable<(string, string, Handler)> Routes =>
    [
        ("POST", "/v1/monitors", CreateAsync),
        ("GET", "/v1/monitors", ListAsync),
        ("GET", "/v1/monitors/{name}", ShowAsync),
        ("PATCH", "/v1/monitors/{name}", ChangeAsync),
        ("DELETE", "/v1/monitors/{name}", DeleteAsync),
        ("POST", "/v1/monitors/{name}/restore", RestoreAsync),
        ("POST", "/v1/monitors/{name}/test", TestAsync),
    ];

    private async Task<IResult> CreateAsync(ApiRequest request)
    {
        var asked = form.Create(request.Workspace, await request.ReadObjectAsync(Limits), await ModulesAsync(request));
        var monitor = await monitors.AddAsync(asked) ?? throw new ApiException(
            StatusCodes.Status409Conflict, "monitor_exists", $"There is a monitor '{asked.Name}' already.", "name");
        await audit.RecordAsync(request.Caller, "monitor.create", monitor.Name, monitor.Workspace);
        return Responses.Created($"/v1/monitors/{monitor.Name}", new MonitorView(monitor, null, monitor.CreatedAt).Write);
    }

    private async Task<IResult> ListAsync(ApiRequest request) =>
        Responses.List(await views.ListAsync(request), (json, view) => view.Write(json));

    private async Task<IResult> ShowAsync(ApiRequest request) => await ShowAsync(await FindLiveAsync(request), request);

    private async Task<IResult> ChangeAsync(ApiRequest request)
    {
        var (body, set) = (await request.ReadObjectAsync(Limits), await ModulesAsync(request));
        var changed =
            await EditAsync(request, "change", monitor => monitor.IsDeleted ? null : form.Change(monitor, body, set));
        return await ShowAsync(changed, request);
    }

    private async Task<IResult> DeleteAsync(ApiRequest request)
    {
        await EditAsync(
            request, "delete", monitor => monitor.IsDeleted ? null : monitor with { DeletedAt = clock.GetUtcNow() });
        return Responses.NoContent;
    }

    private async Task<IResult> RestoreAsync(ApiRequest request)
    {
        var set = await ModulesAsync(request);
        var restored = await EditAsync(
            request, "restore", monitor =>
                (monitor.IsDisabled ? monitor : form.Validate(monitor, set)) with { DeletedAt = null });
        return await ShowAsync(restored, request);
    }

    /// <summary>Probes now, from here, and records nothing.</summary>
    private async Task<IResult> TestAsync(ApiRequest request)
    {
        var (monitor, time) = (await FindLiveAsync(request), clock.GetUtcNow());
        var result = await prober.ProbeAsync(monitor, await ModulesAsync(request), request.Aborted);
        return Responses.Ok(json =>
        {
            if (result.ToPoint(time) is { } point)
            {
                MonitorView.WriteResult(json, point);
            }
            else
            {
                json.WriteTime("time", time);
                json.WriteString("state", PlainJson.NameOf(result.Verdict));
                json.WriteIfPresent("reason", result.Detail);
            }

            json.WriteTime("certificate_expires_at", result.CertificateExpiresAt);
        });
    }

    private async Task<IResult> ShowAsync(Monitor monitor, ApiRequest request) =>
        Responses.Ok((await views.InFullAsync(monitor, request.Aborted)).Write);

    private async Task<Monitor> EditAsync(ApiRequest request, string verb, Func<Monitor, Monitor?> edit)
    {
        var monitor = await monitors.ChangeAsync(request.Workspace, request.Route("name"), edit)
            ?? throw ApiException.NotFound("monitor", request.Route("name"));
        await audit.RecordAsync(request.Caller, $"monitor.{verb}", monitor.Name, monitor.Workspace);
        return monitor;
    }

    private async Task<Monitor> FindLiveAsync(ApiRequest request) =>
        await views.FindAsync(request) is { IsDeleted: false } monitor
            ? monitor
            : throw ApiException.NotFound("monitor", request.Route("name"));

    private Task<ProbeModuleSet> ModulesAsync(ApiRequest request) =>
        modules.CurrentAsync(request.Workspace, request.Aborted);
}
