using Plotwire.Alarms.Storage;
using Plotwire.Notifications;

namespace Plotwire.Functions.Api.Alarms;

/// <summary>Lists open and resolved incidents, with each channel's response to each notice.</summary>
internal sealed class IncidentRoutes(
    IncidentStore incidents, AlarmService service, NotificationStore notifications, Settings settings) : IRouteGroup
{
    // Each incident costs a read for each of its notices.
    private const int MaxPageSize = 50;

    public void Map(Router router)
    {
        router.Add(AlarmRoutes.Section, "GET /v1/alarms/{name}/history", "listAlarmIncidents", "List its incidents")
            .ReturnsPage(async request => await ListAsync(request, (await FindAsync(request)).Name));
        router.Add(AlarmRoutes.Section, "GET /v1/incidents", "listIncidents", "List incidents, newest first")
            .Query("alarm", "Only the incidents of this alarm.")
            .ReturnsPage(request => ListAsync(request, request.Query("alarm")));
    }

    private Task<Alarm> FindAsync(ApiRequest request) =>
        service.FindAsync(request.Workspace, request.Route("name"), evenDeleted: true, request.Aborted);

    private async Task<PageResponse<IncidentResponse>> ListAsync(ApiRequest request, string? alarm)
    {
        var wanted = request.Page with { Limit = Math.Min(request.Page.Limit, MaxPageSize) };
        var page = await incidents.ListAsync(request.Workspace, alarm, wanted, request.Aborted);
        var ids = page.Items.SelectMany(stored => stored.Value.Entries)
            .SelectMany(entry => entry.Notifications)
            .Distinct();
        var sent = new Dictionary<string, NotificationRecord>();
        foreach (var some in ids.Chunk(MaxPageSize))
        {
            var found = await Task.WhenAll(some.Select(id => notifications.GetAsync(id, request.Aborted)));
            found.OfType<NotificationRecord>().ToList().ForEach(record => sent.Add(record.Id, record));
        }

        return page.ToResponse(stored => new IncidentResponse(CurrentIncidentResponse.From(stored.Value.Incident))
        {
            Alarm = stored.Value.AlarmName,
            Events = [.. stored.Value.Entries.Select(entry => EventOf(entry, sent))],
        });
    }

    private IncidentEventResponse EventOf(IncidentEvent entry, Dictionary<string, NotificationRecord> sent)
    {
        var notices = entry.Notifications.Where(sent.ContainsKey).Select(id => sent[id]).ToList();
        return new IncidentEventResponse(
            entry.Kind,
            entry.Time,
            entry.Note,
            notices is [{ Chart: { } chart }, ..] ? $"{settings.ChartBaseUrl}/{chart.ObjectName}" : null,
            notices.FirstOrDefault()?.ChartError,
            [.. notices.SelectMany(notice => notice.Deliveries).Select(DeliveryResponse.From)]);
    }
}
