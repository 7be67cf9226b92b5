namespace Plotwire.Notifications;

/// <summary>Keeps the record of each notification.</summary>
internal sealed class NotificationStore(IDocumentStore documents, Settings settings, TimeProvider clock)
{
    private readonly DocumentCollection<NotificationRecord> _records = new(documents, NotificationRecord.Schema);

    public static string FingerprintOf(Notification notification) => Ids.Of(NotificationJson.Write(notification).Span);

    /// <summary>Records a notification, or returns the record that has its ID already.</summary>
    public async Task<NotificationRecord> OpenAsync(
        string id, string workspace, Notification notification, StoredChart? chart, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        ChannelDelivery[] deliveries =
            [.. notification.Channels.Select(channel => new ChannelDelivery(channel, DeliveryState.Pending, now))];
        var fresh = new NotificationRecord(
            id, workspace, FingerprintOf(notification), deliveries, now, now + Retention())
        {
            Kind = notification.Kind,
            Thread = notification.Thread,
            Chart = chart,
        };
        for (var retry = new ConflictRetry($"notification {id}"); ; await retry.PauseAsync(cancellation))
        {
            if (await GetAsync(id, cancellation) is { } stored)
            {
                return stored;
            }

            if (await _records.PutAsync(id, fresh, ifVersion: null, cancellation) is not null)
            {
                return fresh;
            }
        }
    }

    public async Task<NotificationRecord?> GetAsync(string id, CancellationToken cancellation) =>
        (await _records.GetAsync(id, cancellation))?.Value;

    /// <summary>A workspace's notifications, or those of one of its threads, newest first.</summary>
    public Task<Page<Stored<NotificationRecord>>> ListAsync(
        string workspace, string? thread, PageRequest page, CancellationToken cancellation) => thread is null
            ? _records.ListAsync(NotificationRecord.ByWorkspace, workspace, page, cancellation)
            : _records.ListAsync(NotificationRecord.ByThread, Ids.Of(workspace, thread), page, cancellation);

    /// <summary>The deliveries to a channel of the latest earlier messages in a thread, newest first.</summary>
    public async Task<IReadOnlyList<ChannelDelivery>> EarlierAsync(
        NotificationRecord record, string channel, CancellationToken cancellation)
    {
        const int LookBack = 50;
        if (record.Thread is null)
        {
            return [];
        }

        var older = new PageRequest(LookBack, After: NotificationRecord.ByThread.PositionOf(record.Id, record));
        var page = await ListAsync(record.Workspace, record.Thread, older, cancellation);
        return [.. page.Items.Select(earlier => earlier.Value.DeliveryTo(channel)).OfType<ChannelDelivery>()];
    }

    /// <summary>
    /// The deliveries, with those that were never queued shown as failed. The failure is not stored, because the sender
    /// may retry with the same key. If Api crashed before recording it, they fail after the replay window.
    /// </summary>
    public IReadOnlyList<ChannelDelivery> ReportedDeliveries(NotificationRecord record) =>
    [
        .. record.Deliveries.Select(delivery => delivery.State == DeliveryState.Pending
            && (record.UnqueuedAt is not null || delivery.UpdatedAt + settings.ReplayWindow < clock.GetUtcNow())
                ? delivery with { State = DeliveryState.Failed, Answer = "It could not be queued." }
                : delivery),
    ];

    /// <summary>Records that Api failed to queue a notification, or is about to retry.</summary>
    public Task<NotificationRecord?> RecordQueueingAsync(string id, bool hasFailed)
    {
        var now = clock.GetUtcNow();
        return ChangeAsync(id, record => record with
        {
            UnqueuedAt = hasFailed ? now : null,
            Deliveries = [.. record.Deliveries.Select(delivery => delivery.State == DeliveryState.Pending
                ? delivery with { UpdatedAt = now }
                : delivery)],
        });
    }

    /// <summary>Cannot be cancelled, because an action that is not recorded would be repeated.</summary>
    public Task<NotificationRecord?> ChangeAsync(string id, Func<NotificationRecord, NotificationRecord> change) =>
        _records.UpdateAsync(id, record => record is null ? null : change(record), CancellationToken.None);

    /// <summary>Changes the delivery to one channel or, where that is null, to each.</summary>
    public Task UpdateDeliveryAsync(string id, string? channel, Func<ChannelDelivery, ChannelDelivery> change) =>
        ChangeAsync(id, record => record with
        {
            Deliveries =
            [
                .. record.Deliveries.Select(delivery => channel is null || delivery.Channel == channel
                    ? change(delivery) with { UpdatedAt = clock.GetUtcNow() }
                    : delivery),
            ],
        });

    // A replay needs the record.
    private TimeSpan Retention() => new[] { settings.JobRetention, settings.ReplayWindow }.Max();
}
