using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Alarms;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Alarms;

internal sealed class AlarmRoutes(
    AlarmStore alarms, AlarmService desk, SilenceStore silences, AuditLog audit, Settings settings, TimeProvider clock)
    : ModuleResource(settings, Modules.Monitor, "Alarms")
{
    private const int LongestName = 100;
    private const int LongestNote = 500;

    protected override IEnumerable<(string, string, Handler)> Routes =>
    [
        ("POST", "/v1/alarms", CreateAsync),
        ("GET", "/v1/alarms", ListAsync),
        ("GET", "/v1/alarms/{name}", ShowAsync),
        ("PATCH", "/v1/alarms/{name}", ChangeAsync),
        ("DELETE", "/v1/alarms/{name}", DeleteAsync),
        ("POST", "/v1/alarms/{name}/restore", RestoreAsync),
        ("POST", "/v1/alarms/{name}/acknowledge", AcknowledgeAsync),
    ];

    private async Task<IResult> CreateAsync(ApiRequest request)
    {
        var alarm = await desk.CreateAsync(request.Workspace, await request.ReadObjectAsync(Limits), request.Aborted);
        await audit.RecordAsync(request.Caller, "alarm.create", alarm.Name, request.Workspace);
        return Responses.Created($"/v1/alarms/{alarm.Name}", (await ViewOfAsync(alarm, request)).Write);
    }

    private async Task<IResult> ListAsync(ApiRequest request)
    {
        var (filter, page) = (new AlarmFilter(request), request.Page);
        var silenced = await silences.AllAsync(request.Workspace, request.Aborted);
        var shown = new List<AlarmView>();
        var next = page.After;
        do
        {
            var read = await alarms.ListAsync(request.Workspace, page with { After = next }, request.Aborted);
            next = read.Next;
            shown.AddRange(
                read.Items.Select(stored => new AlarmView(stored.Value, silenced, clock.GetUtcNow()))
                    .Where(filter.Passes));
        }
        while (next is not null && shown.Count < page.Limit);

        // The next page starts behind the last alarm shown, which need not be the last one read.
        if (shown.Count > page.Limit)
        {
            shown = shown[..page.Limit];
            next = Alarm.ByWorkspace.PositionOf(shown[^1].Alarm.Id, shown[^1].Alarm);
        }

        return Responses.List(new Page<AlarmView>(shown, next), (json, view) => view.Write(json));
    }

    private async Task<IResult> ShowAsync(ApiRequest request) => await AnswerAsync(
        await desk.FindAsync(request.Workspace, request.Route("name"), evenDeleted: false, request.Aborted), request);

    private async Task<IResult> ChangeAsync(ApiRequest request) =>
        await SaveAsync(request, await request.ReadObjectAsync(Limits), restores: false);

    private Task<IResult> RestoreAsync(ApiRequest request) =>
        SaveAsync(request, JsonElement.Parse("{}"), restores: true);

    private async Task<IResult> SaveAsync(ApiRequest request, JsonElement changes, bool restores)
    {
        var alarm =
            await desk.ChangeAsync(request.Workspace, request.Route("name"), changes, restores, request.Aborted);
        await audit.RecordAsync(
            request.Caller, restores ? "alarm.restore" : "alarm.change", alarm.Name, request.Workspace);
        return await AnswerAsync(alarm, request);
    }

    private async Task<IResult> DeleteAsync(ApiRequest request)
    {
        await desk.DeleteAsync(request.Workspace, request.Route("name"), request.Aborted);
        await audit.RecordAsync(request.Caller, "alarm.delete", request.Route("name"), request.Workspace);
        return Responses.NoContent;
    }

    private async Task<IResult> AcknowledgeAsync(ApiRequest request)
    {
        var read = new FieldReader(await request.ReadObjectAsync(Limits), AlarmRule.InvalidCode);
        read.AllowOnly(["by", "note"]);
        var (by, note) =
            (read.Text("by", LongestName) ?? $"Key {request.Caller.KeyId}", read.Text("note", LongestNote));
        var alarm = await desk.FindAsync(request.Workspace, request.Route("name"), evenDeleted: false, request.Aborted);
        alarm = await desk.AcknowledgeAsync(alarm, by, note, request.Aborted);
        await audit.RecordAsync(request.Caller, "alarm.acknowledge", alarm.Name, request.Workspace);
        return await AnswerAsync(alarm, request);
    }

    private async Task<IResult> AnswerAsync(Alarm alarm, ApiRequest request) =>
        Responses.Ok((await ViewOfAsync(alarm, request)).Write);

    private async Task<AlarmView> ViewOfAsync(Alarm alarm, ApiRequest request) =>
        new(alarm, await silences.AllAsync(alarm.Workspace, request.Aborted), clock.GetUtcNow());
}
