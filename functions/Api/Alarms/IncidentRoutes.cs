using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Notifications;
using Plotwire.Functions.Api.Http;
using Plotwire.Functions.Api.Notifications;

namespace Plotwire.Functions.Api.Alarms;

/// <summary>Past and present incidents, with what each channel answered to each notice.</summary>
internal sealed class IncidentRoutes(IncidentStore history, AlarmService desk, NotificationStore dispatches, Settings settings)
    : ModuleResource(settings, Modules.Monitor, "Alarms")
{
    // Each incident costs a read for each of its notices.
    private const int LargestPage = 50;

    private readonly string? _chartBaseUrl = settings.ChartBaseUrl;

    protected override IEnumerable<(string, string, Handler)> Routes =>
    [
        ("GET", "/v1/alarms/{name}/history", async request => await ListAsync(
            request,
            (await desk.FindAsync(request.Workspace, request.Route("name"), evenDeleted: true, request.Aborted)).Name)),
        ("GET", "/v1/incidents", request => ListAsync(request, request.Query("alarm"))),
    ];

    private async Task<IResult> ListAsync(ApiRequest request, string? alarm)
    {
        var wanted = request.Page with { Limit = Math.Min(request.Page.Limit, LargestPage) };
        var page = await history.ListAsync(request.Workspace, alarm, wanted, request.Aborted);
        var ids = page.Items.SelectMany(stored => stored.Value.Entries)
            .SelectMany(entry => entry.Notifications)
            .Distinct();
        var sent = new Dictionary<string, NotificationRecord>();
        foreach (var some in ids.Chunk(LargestPage))
        {
            var found = await Task.WhenAll(some.Select(id => dispatches.GetAsync(id, request.Aborted)));
            found.OfType<NotificationRecord>().ToList().ForEach(record => sent.Add(record.Id, record));
        }

        return Responses.List(page, (json, stored) =>
        {
            json.WriteString("alarm", stored.Value.AlarmName);
            AlarmView.WriteIncident(json, stored.Value.Incident);
            json.WriteObjects("events", stored.Value.Entries, (_, entry) => Write(json, entry, sent));
        });
    }

    private void Write(Utf8JsonWriter json, IncidentEvent entry, Dictionary<string, NotificationRecord> sent)
    {
        var notices = entry.Notifications.Where(sent.ContainsKey).Select(id => sent[id]).ToList();
        json.WriteString("event", PlainJson.NameOf(entry.Kind));
        json.WriteTime("time", entry.Time);
        json.WriteIfPresent("note", entry.Note);
        json.WriteIfPresent(
            "chart_url", notices is [{ Chart: { } chart }, ..] ? $"{_chartBaseUrl}/{chart.ObjectName}" : null);
        json.WriteIfPresent("chart_error", notices.FirstOrDefault()?.ChartError);
        json.WriteObjects(
            "deliveries", notices.SelectMany(notice => notice.Deliveries), NotificationRoutes.WriteDelivery);
    }
}
