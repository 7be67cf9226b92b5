using Plotwire.Alarms;
using Plotwire.Alarms.Storage;
using Plotwire.Functions.Api.Audit;

namespace Plotwire.Functions.Api.Alarms;

internal sealed class AlarmRoutes(
    AlarmStore alarms, AlarmService service, SilenceStore silences, AuditLog audit, TimeProvider clock) : IRouteGroup
{
    public static readonly RouteSection Section =
        new("Alarms", "Conditions that notify people, with a chart.", Module: Modules.Monitor);

    public void Map(Router router)
    {
        router.Add(Section, "POST /v1/alarms", "createAlarm", "Create an alarm")
            .Body<NewAlarmRequest>()
            .Fails(409, "The name is taken.")
            .Returns(201, CreateAsync, alarm => $"/v1/alarms/{alarm.Name}");
        router.Add(Section, "GET /v1/alarms", "listAlarms", "List alarms, by name")
            .Query(AlarmFilter.Parameters)
            .ReturnsPage(ListAsync);
        router.Add(Section, "GET /v1/alarms/{name}", "getAlarm", "Show an alarm").Returns(ShowAsync);
        router.Add(Section, "PATCH /v1/alarms/{name}", "changeAlarm", "Change some fields; null removes a field")
            .Body<JsonElement>()
            .Returns(async request => await SaveAsync(request, await request.ReadObjectAsync(), restores: false));
        router.Add(Section, "DELETE /v1/alarms/{name}", "deleteAlarm", "Delete an alarm, and end its incident")
            .ReturnsNothing(DeleteAsync);
        router.Add(Section, "POST /v1/alarms/{name}/restore", "restoreAlarm", "Restore an alarm within 30 days")
            .Fails(422, "The alarm names something that no longer exists.")
            .Returns(request => SaveAsync(request, JsonElement.Parse("{}"), restores: true));
        router.Add(Section, "POST /v1/alarms/{name}/acknowledge", "acknowledgeAlarm", "Acknowledge its incident")
            .Body<AcknowledgementRequest>()
            .Fails(409, "The alarm has no open incident.")
            .Returns(AcknowledgeAsync);
    }

    private async Task<AlarmResponse> CreateAsync(ApiRequest request)
    {
        var alarm = await service.CreateAsync(request.Workspace, await request.ReadObjectAsync(), request.Aborted);
        await audit.RecordAsync(request.Caller, "alarm.create", alarm.Name, request.Workspace);
        return await ResponseOfAsync(alarm, request);
    }

    private async Task<PageResponse<AlarmResponse>> ListAsync(ApiRequest request)
    {
        var (filter, page) = (new AlarmFilter(request), request.Page);
        var silenced = await silences.AllAsync(request.Workspace, request.Aborted);
        var shown = new List<(Alarm Alarm, AlarmResponse Response)>();
        var next = page.After;
        do
        {
            var read = await alarms.ListAsync(request.Workspace, page with { After = next }, request.Aborted);
            next = read.Next;
            shown.AddRange(read.Items
                .Select(
                    stored => (stored.Value, Response: AlarmResponse.From(stored.Value, silenced, clock.GetUtcNow())))
                .Where(entry => filter.Passes(entry.Response)));
        }
        while (next is not null && shown.Count < page.Limit);

        // The next page starts after the last alarm shown, which may not be the last one read.
        if (shown.Count > page.Limit)
        {
            shown = shown[..page.Limit];
            next = Alarm.ByWorkspace.PositionOf(shown[^1].Alarm.Id, shown[^1].Alarm);
        }

        return new Page<(Alarm, AlarmResponse Response)>(shown, next).ToResponse(entry => entry.Response);
    }

    private async Task<AlarmResponse> ShowAsync(ApiRequest request) => await ResponseOfAsync(
        await service.FindAsync(request.Workspace, request.Route("name"), evenDeleted: false, request.Aborted),
        request);

    private async Task<AlarmResponse> SaveAsync(ApiRequest request, JsonElement changes, bool restores)
    {
        var alarm =
            await service.ChangeAsync(request.Workspace, request.Route("name"), changes, restores, request.Aborted);
        await audit.RecordAsync(
            request.Caller, restores ? "alarm.restore" : "alarm.change", alarm.Name, request.Workspace);
        return await ResponseOfAsync(alarm, request);
    }

    private async Task DeleteAsync(ApiRequest request)
    {
        await service.DeleteAsync(request.Workspace, request.Route("name"), request.Aborted);
        await audit.RecordAsync(request.Caller, "alarm.delete", request.Route("name"), request.Workspace);
    }

    private async Task<AlarmResponse> AcknowledgeAsync(ApiRequest request)
    {
        var read = await request.ReadFieldsAsync(AlarmRule.InvalidCode);
        var by = read.Text("by", AcknowledgementRequest.MaxNameLength) ?? $"Key {request.Caller.KeyId}";
        var note = read.Text("note", AcknowledgementRequest.MaxNoteLength);
        var alarm =
            await service.FindAsync(request.Workspace, request.Route("name"), evenDeleted: false, request.Aborted);
        alarm = await service.AcknowledgeAsync(alarm, by, note, request.Aborted);
        await audit.RecordAsync(request.Caller, "alarm.acknowledge", alarm.Name, request.Workspace);
        return await ResponseOfAsync(alarm, request);
    }

    private async Task<AlarmResponse> ResponseOfAsync(Alarm alarm, ApiRequest request) =>
        AlarmResponse.From(alarm, await silences.AllAsync(alarm.Workspace, request.Aborted), clock.GetUtcNow());
}
