using System.Runtime.CompilerServices;

namespace Plotwire.Monitoring.Series;

/// <summary>A snapshot of a series at the time when its head was read.</summary>
/// <param name="head">The document with the newest points.</param>
/// <param name="archive">The store of older blocks and roll-ups.</param>
/// <param name="pointsFrom">Points before this have expired, although the store may not have deleted them yet.</param>
/// <param name="hoursFrom">Roll-ups before this time have expired.</param>
internal sealed class SeriesView(
    SeriesHead head, SeriesArchive archive, DateTimeOffset pointsFrom, DateTimeOffset hoursFrom)
{
    /// <summary>The maximum number of points that one read returns, plus or minus one block.</summary>
    public const int MaxPoints = 200_000;

    private const int MaxBlocks = MaxPoints / PointBlock.Size;
    private const int MaxParallelReads = 16;

    public SeriesKey Key => head.Key;

    /// <summary>The position just after the point that arrived last.</summary>
    public SeriesPosition End => new(head.Epoch, head.Count);

    public DateTimeOffset Earliest => head.Earliest;

    public DateTimeOffset Latest => head.Tail.Select(point => point.Time).Append(head.LatestSealed).Max();

    /// <summary>The points that arrived last, oldest first.</summary>
    public async Task<IReadOnlyList<SeriesPoint>> LatestAsync(int count, CancellationToken cancellation) =>
        [.. (await SinceAsync(new SeriesPosition(head.Epoch, head.Count - count), cancellation)).OrderBy(p => p.Time)];

    /// <summary>The points that arrived after a position, in arrival order.</summary>
    public async Task<IReadOnlyList<SeriesPoint>> SinceAsync(SeriesPosition position, CancellationToken cancellation)
    {
        var first = Math.Max(position.Epoch == head.Epoch ? position.Count : 0, Math.Max(0, head.Count - MaxPoints));
        var runs = new Stack<IReadOnlyList<SeriesPoint>>([head.Tail]);
        await foreach (var block in BackwardsAsync(first / PointBlock.Size, cancellation))
        {
            runs.Push(block.Points);
        }

        return [.. runs.SelectMany(run => run).TakeLast((int)(head.Count - first))];
    }

    /// <summary>Whether <see cref="ReadAsync"/> gives every point from that time on.</summary>
    public async Task<bool> HasPointsAsync(DateTimeOffset from, CancellationToken cancellation) =>
        (from >= pointsFrom || head.Earliest >= pointsFrom)
        && (head.Blocks <= MaxBlocks
            || await archive.BlockAsync(head, head.Blocks - MaxBlocks, cancellation) is not { } oldest
            || oldest.LatestBefore < from);

    /// <summary>The points from that time on that are still kept, oldest first.</summary>
    public async Task<IReadOnlyList<SeriesPoint>> ReadAsync(DateTimeOffset from, CancellationToken cancellation)
    {
        from = from > pointsFrom ? from : pointsFrom;
        var runs = new Stack<IReadOnlyList<SeriesPoint>>([head.Tail]);
        var oldest = head.LatestSealed < from ? head.Blocks : Math.Max(0, head.Blocks - MaxBlocks);
        await foreach (var block in BackwardsAsync(oldest, cancellation))
        {
            runs.Push(block.Points);
            if (block.LatestBefore < from)
            {
                break;
            }
        }

        return [.. runs.SelectMany(run => run).Where(point => point.Time >= from).OrderBy(point => point.Time)];
    }

    /// <summary>The non-empty hourly roll-ups, from the hour that contains that time, oldest first.</summary>
    public async Task<IReadOnlyList<HourlyRollup>> ReadHoursAsync(DateTimeOffset from, CancellationToken cancellation)
    {
        from = new[] { from, hoursFrom, head.Earliest }.Max();
        var first = RollupBlock.PeriodOf(from);
        var periods = (int)Math.Max(0, RollupBlock.PeriodOf(Latest) - first + 1);
        var hours = await Task.WhenAll(Enumerable.Range(0, periods).Select(async offset =>
        {
            // A roll-up block may be newer than this head, and already include some points of its tail.
            var rollups = await archive.RollupBlockAsync(head, first + offset, cancellation);
            var unsealed = head.Tail.Where((point, index) =>
                RollupBlock.PeriodOf(point.Time) == first + offset && head.Sealed + index >= (rollups?.Through ?? 0));
            return HourlyRollup.Merge(rollups?.Hours ?? [], unsealed);
        }));
        return [.. hours.SelectMany(period => period).Where(hour => hour.Start + HourlyRollup.Length > from)];
    }

    // Most reads need at most one block, so start with one and then read more and more blocks in parallel.
    private async IAsyncEnumerable<PointBlock> BackwardsAsync(
        long oldest, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var (end, atOnce) = (head.Blocks, 1); end > oldest; atOnce = Math.Min(atOnce * 2, MaxParallelReads))
        {
            var count = (int)Math.Min(atOnce, end - oldest);
            var reads = Enumerable.Range(1, count).Select(back => archive.BlockAsync(head, end - back, cancellation));
            foreach (var block in await Task.WhenAll(reads))
            {
                if (block is null)
                {
                    yield break;
                }

                yield return block;
            }

            end -= count;
        }
    }
}

/// <summary>A position in a series: after the first <paramref name="Count"/> points in arrival order.</summary>
internal sealed record SeriesPosition(string Epoch, long Count);
