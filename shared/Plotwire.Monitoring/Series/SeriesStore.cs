using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Ports;

namespace Plotwire.Monitoring.Series;

/// <summary>Time series in the document store: metrics, and the results of probes.</summary>
internal sealed class SeriesStore
{
    private readonly DocumentCollection<SeriesHead> _heads;
    private readonly SeriesArchive _archive;
    private readonly SeriesWriter _writer;
    private readonly Settings _settings;
    private readonly TimeProvider _clock;

    public SeriesStore(IDocumentStore documents, Settings settings, TimeProvider clock)
    {
        _heads = new DocumentCollection<SeriesHead>(documents, SeriesHead.Schema);
        _archive = new SeriesArchive(documents, settings);
        _writer = new SeriesWriter(documents, _archive, settings, clock);
        _settings = settings;
        _clock = clock;
    }

    /// <summary>
    /// Adds points, as a rule with one read and one write. They are left out if one of the series' latest additions
    /// had the same <paramref name="once"/>.
    /// </summary>
    public Task AppendAsync(SeriesKey key, IEnumerable<SeriesPoint> points, string? once, CancellationToken cancellation) =>
        _writer.AppendAsync(key, points, once, cancellation);

    /// <summary>Costs one read, after which the latest points cost none.</summary>
    /// <returns>Null if the series has no points.</returns>
    public async Task<SeriesView?> OpenAsync(SeriesKey key, CancellationToken cancellation) =>
        await _heads.GetAsync(key.Id, cancellation) is { } stored ? ViewOf(stored.Value) : null;

    public async Task<Page<SeriesView>> ListMetricsAsync(
        string workspace, PageRequest request, CancellationToken cancellation)
    {
        var page = await _heads.ListAsync(SeriesHead.Metrics, workspace, request, cancellation);
        return new Page<SeriesView>([.. page.Items.Select(stored => ViewOf(stored.Value))], page.Next);
    }

    /// <summary>Forgets a series. Nothing leads to its blocks and roll-ups then, and they expire.</summary>
    public async Task<bool> DeleteAsync(SeriesKey key, CancellationToken cancellation)
    {
        while (await _heads.GetAsync(key.Id, cancellation) is { } stored)
        {
            if (await _heads.DeleteAsync(key.Id, stored.Version, cancellation))
            {
                return true;
            }
        }

        return false;
    }

    private SeriesView ViewOf(SeriesHead head)
    {
        var now = _clock.GetUtcNow();
        return new SeriesView(head, _archive, now - _settings.PointRetention, now - _settings.RollupRetention);
    }
}
