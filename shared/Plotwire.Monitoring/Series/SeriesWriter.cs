using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Core.Ports;

namespace Plotwire.Monitoring.Series;

/// <summary>
/// Adds points to a series. Additions that meet in this process share one write, so a busy metric does not compete
/// with itself for its head.
/// </summary>
internal sealed class SeriesWriter(IDocumentStore documents, SeriesArchive archive, Settings settings, TimeProvider clock)
{
    // So that the last few points are nearly always in the head itself.
    private const int KeptInTail = 80;
    private const int KeptMarks = 100;
    private const int MarkLength = 12;
    private const int MostConflicts = 100;

    private readonly DocumentCollection<SeriesHead> _heads = new(documents, SeriesHead.Schema);
    private readonly Dictionary<SeriesKey, Queue<PendingAppend>> _waiting = [];

    public async Task AppendAsync(
        SeriesKey key, IEnumerable<SeriesPoint> points, string? once, CancellationToken cancellation)
    {
        // A block's worth at a time, which keeps the head within a document's size.
        foreach (var (index, slice) in points.Chunk(PointBlock.Size).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var addition = new PendingAppend(slice, once is null ? null : Ids.Of(once, $"{index}")[..MarkLength]);
            if (Join(key, addition))
            {
                _ = DrainAsync(key);
            }

            await addition.Done.Task;
        }
    }

    /// <returns>True if nobody is writing this series yet.</returns>
    private bool Join(SeriesKey key, PendingAppend addition)
    {
        lock (_waiting)
        {
            var isFirst = _waiting.TryAdd(key, []);
            _waiting[key].Enqueue(addition);
            return isFirst;
        }
    }

    // It runs only while a caller waits for one of its additions, and so never after the last reply.
    private async Task DrainAsync(SeriesKey key)
    {
        while (Take(key) is { Count: > 0 } additions)
        {
            var write = WriteAsync(key, additions);
            await write.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            additions.ForEach(addition => addition.Done.SetFromTask(write));
        }
    }

    private List<PendingAppend> Take(SeriesKey key)
    {
        lock (_waiting)
        {
            var (taken, room) = (new List<PendingAppend>(), PointBlock.Size);
            while (_waiting[key].TryPeek(out var next) && next.Points.Length <= room)
            {
                taken.Add(_waiting[key].Dequeue());
                room -= next.Points.Length;
            }

            if (taken.Count == 0)
            {
                _waiting.Remove(key);
            }

            return taken;
        }
    }

    private async Task WriteAsync(SeriesKey key, List<PendingAppend> additions)
    {
        for (var conflicts = 0; conflicts < MostConflicts; conflicts++)
        {
            var stored = await _heads.GetAsync(key.Id, CancellationToken.None);
            var head = stored?.Value ?? new SeriesHead(key, Ids.Random(), DateTimeOffset.MaxValue, default);
            var marks = head.Marks.ToHashSet();
            var fresh = additions.FindAll(addition => addition.Mark is null || marks.Add(addition.Mark));
            if (fresh.Count == 0)
            {
                return;
            }

            while (head.Tail.Count >= PointBlock.Size + KeptInTail)
            {
                head = await archive.SealAsync(head, CancellationToken.None);
            }

            if (await _heads.PutAsync(key.Id, With(head, fresh), stored?.Version, CancellationToken.None) is not null)
            {
                return;
            }
        }

        throw new BackendException($"Too many writers are competing for the series {key.Id}.");
    }

    private SeriesHead With(SeriesHead head, List<PendingAppend> additions)
    {
        SeriesPoint[] points = [.. additions.SelectMany(addition => addition.Points)];
        return head with
        {
            Tail = [.. head.Tail, .. points],
            Marks = [.. head.Marks.Concat(additions.Select(added => added.Mark).OfType<string>()).TakeLast(KeptMarks)],
            Earliest = points.Select(point => point.Time).Append(head.Earliest).Min(),
            ExpiresAt = clock.GetUtcNow() + settings.RollupRetention,
        };
    }

    private sealed record PendingAppend(SeriesPoint[] Points, string? Mark)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
