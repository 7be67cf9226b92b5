using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Jobs;
using Plotwire.Core.Naming;
using Plotwire.Core.Notifications;
using Plotwire.Core.Ports;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Notifications;

internal sealed class NotificationRoutes(
    NotificationTopic topic, NotificationStore dispatches, NotificationValidator check, Settings settings)
    : NotifyResource(settings)
{
    private readonly string? _chartBaseUrl = settings.ChartBaseUrl;

    protected override IEnumerable<(string, string, Handler)> Routes =>
    [
        ("POST", "/v1/notifications", SendAsync),
        ("GET", "/v1/notifications", ListAsync),
        ("GET", "/v1/notifications/{id}", ShowAsync),
    ];

    private static string StatusOf(IReadOnlyList<ChannelDelivery> deliveries) =>
        deliveries.Any(delivery => delivery.IsOpen) ? "pending"
        : deliveries.All(delivery => delivery.State == DeliveryState.Delivered) ? "delivered"
        : deliveries.Any(delivery => delivery.State == DeliveryState.Delivered) ? "partial"
        : "failed";

    public static void WriteDelivery(Utf8JsonWriter json, ChannelDelivery delivery)
    {
        json.WriteString("channel", delivery.Channel);
        json.WriteString("status", PlainJson.NameOf(delivery.State));
        json.WriteNumber("attempts", delivery.Attempts);
        json.WriteString("answer", delivery.Answer);
        json.WritePropertyName("answer_status");
        JsonSerializer.Serialize(json, delivery.Status, CoreJson.Default.NullableInt32);
        json.WriteTime("updated_at", delivery.UpdatedAt);
    }

    private async Task<IResult> SendAsync(ApiRequest request)
    {
        var notification = NotificationJson.Read(await request.ReadObjectAsync(Limits));
        notification = notification with { IdempotencyKey = request.IdempotencyKey ?? notification.IdempotencyKey };
        var id = NotificationTopic.IdFor(request.Workspace, notification);

        // A repeat gets the first answer again, even if a channel has gone since.
        if (notification.IdempotencyKey is null || await dispatches.GetAsync(id, request.Aborted) is null)
        {
            await check.CheckAsync(request.Workspace, notification, request.Aborted);
        }

        // Not cancelled with the request: what is recorded but never queued would stay pending.
        var record = await dispatches.OpenAsync(id, request.Workspace, notification, null, CancellationToken.None);
        if (record.Fingerprint != NotificationStore.FingerprintOf(notification))
        {
            throw new JobException(
                "idempotency_key_reused",
                $"This {ApiRequest.KeyHeader} was used for another request, notification {id}.");
        }

        if (!dispatches.ReportedDeliveries(record).SequenceEqual(record.Deliveries))
        {
            record = await dispatches.RecordQueueingAsync(id, hasFailed: false) ?? record;
        }

        try
        {
            await topic.QueueAsync(record, notification, CancellationToken.None);
        }
        catch (BackendException) when (notification.IdempotencyKey is not null)
        {
            await dispatches.RecordQueueingAsync(id, hasFailed: true);
            throw;
        }

        return Responses.Accepted($"/v1/notifications/{id}", json => Write(json, record));
    }

    private async Task<IResult> ListAsync(ApiRequest request) => Responses.List(
        await dispatches.ListAsync(request.Workspace, request.Query("thread"), request.Page, request.Aborted),
        (json, dispatch) => Write(json, dispatch.Value));

    private async Task<IResult> ShowAsync(ApiRequest request)
    {
        var id = request.Route("id");
        var record = Ids.IsValid(id) ? await dispatches.GetAsync(id, request.Aborted) : null;
        return record?.Workspace == request.Workspace
            ? Responses.Ok(json => Write(json, record))
            : throw ApiException.NotFound("notification", id);
    }

    private void Write(Utf8JsonWriter json, NotificationRecord record)
    {
        var deliveries = dispatches.ReportedDeliveries(record);
        json.WriteString("id", record.Id);
        json.WriteString("status", StatusOf(deliveries));
        json.WriteString("kind", PlainJson.NameOf(record.Kind));
        json.WriteIfPresent("thread", record.Thread);
        json.WriteIfPresent("chart_url", record.Chart is { } chart ? $"{_chartBaseUrl}/{chart.ObjectName}" : null);
        json.WriteIfPresent("chart_error", record.ChartError);
        json.WriteTime("created_at", record.CreatedAt);
        json.WriteObjects("deliveries", deliveries, WriteDelivery);
    }
}
