namespace Plotwire.Monitoring.Series;

/// <summary>Time series in the document store: metrics, and the results of probes.</summary>
internal sealed class SeriesStore
{
    private readonly DocumentCollection<SeriesHead> _heads;
    private readonly SeriesArchive _archive;
    private readonly SeriesWriter _writer;
    private readonly MonitorSettings _settings;
    private readonly TimeProvider _clock;

    public SeriesStore(IDocumentStore documents, MonitorSettings settings, TimeProvider clock)
    {
        _heads = new DocumentCollection<SeriesHead>(documents, SeriesHead.Schema);
        _archive = new SeriesArchive(documents, settings);
        _writer = new SeriesWriter(documents, _archive, settings, clock);
        _settings = settings;
        _clock = clock;
    }

    /// <summary>
    /// Adds points, usually with one read and one write. The points are skipped if a recent append to the series had
    /// the same idempotency key.
    /// </summary>
    public Task AppendAsync(
        SeriesKey key, IEnumerable<SeriesPoint> points, string? idempotencyKey, CancellationToken cancellation) =>
        _writer.AppendAsync(key, points, idempotencyKey, cancellation);

    /// <summary>Opens a series with one read. Reading its latest points then needs no further read.</summary>
    /// <returns>Null if the series has no points.</returns>
    public async Task<SeriesView?> OpenAsync(SeriesKey key, CancellationToken cancellation) =>
        await _heads.GetAsync(key.Id, cancellation) is { } stored ? ViewOf(stored.Value) : null;

    public async Task<Page<SeriesView>> ListMetricsAsync(
        string workspace, PageRequest request, CancellationToken cancellation)
    {
        var page = await _heads.ListAsync(SeriesHead.Metrics, workspace, request, cancellation);
        return new Page<SeriesView>([.. page.Items.Select(stored => ViewOf(stored.Value))], page.Next);
    }

    /// <summary>Deletes a series' head. Its blocks and roll-ups become unreachable and expire later.</summary>
    public Task<bool> DeleteAsync(SeriesKey key, CancellationToken cancellation) =>
        _heads.DeleteAsync(key.Id, cancellation);

    private SeriesView ViewOf(SeriesHead head)
    {
        var now = _clock.GetUtcNow();
        return new SeriesView(head, _archive, now - _settings.PointRetention, now - _settings.RollupRetention);
    }
}
