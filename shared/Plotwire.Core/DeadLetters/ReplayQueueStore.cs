using System.Runtime.CompilerServices;

namespace Plotwire.Core.DeadLetters;

/// <summary>Finds the dead letters that are due. The cost does not grow with the length of a queue.</summary>
internal sealed class ReplayQueueStore(IDocumentStore documents, TimeProvider clock)
{
    // A long queue costs one such page to find, and short queues share a page.
    private const int HeadsPageSize = 16;
    private const int LettersPageSize = 32;
    private const int MigrationPageSize = 100;

    private readonly DocumentCollection<DeadLetter> _letters = new(documents, DeadLetter.Schema);

    /// <summary>Each queue that has a due letter, with the time at which its first letter was due.</summary>
    public async IAsyncEnumerable<(ReplayQueue Queue, DateTimeOffset DueAt)> DueQueuesAsync(
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        ReplayQueue? last = null;
        Page<Stored<DeadLetter>> page;
        do
        {
            page = await ListAsync(new PageRequest(HeadsPageSize, last?.End), cancellation);
            foreach (var head in page.Items.Select(stored => stored.Value).DistinctBy(ReplayQueue.Of))
            {
                last = ReplayQueue.Of(head);
                if (head.DueAt <= now)
                {
                    yield return (last, head.DueAt);
                }
            }
        }
        while (page.Next is not null);
    }

    /// <summary>The due letters of a queue, most overdue first. A page is read only when it is needed.</summary>
    public async IAsyncEnumerable<Stored<DeadLetter>> DueLettersAsync(
        ReplayQueue queue, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var before = queue.PositionAt(clock.GetUtcNow().AddTicks(1));
        for (var after = queue.Start; after is not null;)
        {
            var page = await ListAsync(new PageRequest(LettersPageSize, after, before), cancellation);
            foreach (var letter in page.Items)
            {
                yield return letter;
            }

            after = page.Next;
        }
    }

    /// <summary>Moves one page of the letters that the first release stored into their queues.</summary>
    /// <returns>False if there were none.</returns>
    public async Task<bool> MigratePageAsync(CancellationToken cancellation)
    {
        var page = await _letters.ListAsync(
            DeadLetter.FirstReleaseIndex, DeadLetter.AllWorkspaces, new PageRequest(MigrationPageSize), cancellation);
        await Task.WhenAll(
            page.Items.Select(letter => _letters.PutAsync(letter.Id, letter.Value, letter.Version, cancellation)));
        return page.Items.Count > 0;
    }

    private Task<Page<Stored<DeadLetter>>> ListAsync(PageRequest page, CancellationToken cancellation) =>
        _letters.ListAsync(DeadLetter.ByQueue, DeadLetter.AllWorkspaces, page, cancellation);
}
