using System.Collections.Concurrent;

namespace Plotwire.Monitoring.Series;

/// <summary>Stores the older data that was moved out of a series' head: its blocks and its roll-ups.</summary>
internal sealed class SeriesArchive(IDocumentStore documents, MonitorSettings settings)
{
    // About 40 MB.
    private const int MaxCachedBlocks = 2_500;

    private readonly DocumentCollection<PointBlock> _blocks = new(documents, PointBlock.Schema);
    private readonly DocumentCollection<RollupBlock> _rollups = new(documents, RollupBlock.Schema);
    private readonly ConcurrentDictionary<string, PointBlock> _cache = [];

    /// <summary>
    /// Moves the oldest points of the tail into a block, and returns the new head for the caller to store. The same
    /// head always produces the same writes, so a crash or a concurrent writer does no harm.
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
            await _rollups.UpdateAsync(
                head.RollupBlockId(period.Key),
                rollups => rollups?.Through >= through
                    ? null
                    : new RollupBlock(HourlyRollup.Merge(rollups?.Hours ?? [], period), through, expiresAt),
                cancellation);
        }

        return head with
        {
            Blocks = head.Blocks + 1,
            LatestSealed = latest,
            Tail = [.. head.Tail.Skip(PointBlock.Size)],
        };
    }

    /// <returns>Null if the block has expired.</returns>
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

        if (_cache.Count >= MaxCachedBlocks)
        {
            _cache.Clear();
        }

        return _cache[id] = block;
    }

    public async Task<RollupBlock?> RollupBlockAsync(SeriesHead head, long period, CancellationToken cancellation) =>
        head.Blocks == 0 ? null : (await _rollups.GetAsync(head.RollupBlockId(period), cancellation))?.Value;
}
