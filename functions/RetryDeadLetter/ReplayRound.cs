using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Plotwire.Core.Claims;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Egress;

namespace Plotwire.Functions.RetryDeadLetter;

/// <summary>
/// The work of one scheduler tick. Due dead letters are queued by destination, and the queues run in parallel, so a
/// receiver that hangs delays only its own queue. Letters that a round does not reach are due in the next round.
/// </summary>
internal sealed partial class ReplayRound(
    DeadLetterStore letters,
    DeadLetterReplayer replayer,
    Leases leases,
    TimeProvider clock,
    ILogger<ReplayRound> logger) : IDisposable
{
    private const int MaxQueueLength = 2_000;
    private const int ReplaysPerDestination = 32;

    // The scheduler ticks once a minute.
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(45);

    private readonly Bulkhead _destinations = new(ReplaysPerDestination, maxWait: Length);

    // Rounds can overlap. A round skips a queue that another round is already processing.
    private readonly ConcurrentDictionary<string, bool> _activeQueues = [];

    public async Task RunAsync(CancellationToken cancellation)
    {
        var deadline = clock.GetUtcNow() + Length;
        var queues = new Dictionary<string, List<Stored<DeadLetter>>>();
        await foreach (var letter in letters.DueAsync(cancellation))
        {
            var destination = letter.Value.Failure.Destination ?? letter.Value.Function ?? "";
            var queue = queues.GetValueOrDefault(destination) ?? (queues[destination] = []);
            if (queue.Count < MaxQueueLength && !leases.IsValid(letter.Value.Lease))
            {
                queue.Add(letter);
            }
        }

        await Task.WhenAll(queues.Select(queue => DrainAsync(queue.Key, queue.Value, deadline, cancellation)));
    }

    public void Dispose() => _destinations.Dispose();

    private async Task DrainAsync(
        string destination, List<Stored<DeadLetter>> queue, DateTimeOffset deadline, CancellationToken cancellation)
    {
        if (!_activeQueues.TryAdd(destination, true))
        {
            return;
        }

        var replays = new List<Task>();
        try
        {
            foreach (var letter in queue.TakeWhile(_ => clock.GetUtcNow() < deadline))
            {
                if (await _destinations.TryEnterAsync(destination, cancellation) is { } slot)
                {
                    replays.Add(ReplayAsync(letter, slot, cancellation));
                }
            }
        }
        finally
        {
            _activeQueues.TryRemove(destination, out _);
            await Task.WhenAll(replays);
        }
    }

    // One failed replay must not fail the tick, because Pub/Sub would then slow the whole dead-letter subscription.
    private async Task ReplayAsync(Stored<DeadLetter> letter, IDisposable slot, CancellationToken cancellation)
    {
        using (slot)
        {
            try
            {
                await replayer.ReplayAsync(letter, cancellation);
            }
            catch (Exception fault) when (!cancellation.IsCancellationRequested)
            {
                LogFailure(fault, letter.Id);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "The replay of letter {LetterId} failed, and a later tick will retry it")]
    private partial void LogFailure(Exception fault, string letterId);
}
