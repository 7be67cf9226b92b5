using System.Collections.Concurrent;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Ports;

namespace Plotwire.Monitoring.Series;

/// <summary>Keeps what has left a series' head: its blocks and its roll-ups.</summary>
internal sealed class SeriesArchive(IDocumentStore documents, Settings settings)
{
    // About 40 MB.
    private const int MostCachedBlocks = 2_500;

    private readonly DocumentCollection<PointBlock> _blocks = new(documents, PointBlock.Schema);
    private readonly DocumentCollection<RollupBlock> _sheets = new(documents, RollupBlock.Schema);
    private readonly ConcurrentDictionary<string, PointBlock> _cache = [];

    /// <summary>
    /// Files the oldest points of the tail, and returns the head without them, for the caller to store. Anyone who
    /// seals the same head writes the same things, so a crash or a rival does no harm.
    /// </summary>
    public async Task<SeriesHead> SealAsync(SeriesHead head, CancellationToken cancellation)
    {
        SeriesPoint[] points = [.. head.Tail.Take(PointBlock.Size)];
        var latest = points.Select(point => point.Time).Append(head.LatestSealed).Max();
        var block = new PointBlock(points, head.LatestSealed, latest + settings.PointRetention);
        await _blocks.PutAsync(head.BlockId(head.Blocks), block, ifVersion: null, cancellation);

        var through = head.Sealed + PointBlock.Size;
        foreach (var period in points.GroupBy(point => RollupBlock.PeriodOf(point.Time)))
        {
            var expiresAt = RollupBlock.EndOf(period.Key) + settings.RollupRetention;
            await _sheets.UpdateAsync(
                head.SheetId(period.Key),
                sheet => sheet?.Through >= through
                    ? null
                    : new RollupBlock(HourlyRollup.Merge(sheet?.Hours ?? [], period), through, expiresAt),
                cancellation);
        }

        return head with { Blocks = head.Blocks + 1, LatestSealed = latest, Tail = [.. head.Tail.Skip(PointBlock.Size)] };
    }

    /// <returns>Null if it has expired.</returns>
    public async Task<PointBlock?> BlockAsync(SeriesHead head, long number, CancellationToken cancellation)
    {
        var id = head.BlockId(number);
        if (_cache.TryGetValue(id, out var cached))
        {
            return cached;
        }

        if (await _blocks.GetAsync(id, cancellation) is not { Value: var block })
        {
            return null;
        }

        if (_cache.Count >= MostCachedBlocks)
        {
            _cache.Clear();
        }

        return _cache[id] = block;
    }

    public async Task<RollupBlock?> SheetAsync(SeriesHead head, long period, CancellationToken cancellation) =>
        head.Blocks == 0 ? null : (await _sheets.GetAsync(head.SheetId(period), cancellation))?.Value;
}
