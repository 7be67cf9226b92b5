using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Plotwire.Core.Claims;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Documents;
using Plotwire.Core.Egress;

namespace Plotwire.Functions.RetryDeadLetter;

/// <summary>
/// One tick's work. Due letters stand in a line for each destination, and the lines move side by side, so a receiver
/// that hangs holds up only its own. Whatever a round leaves is due at the next.
/// </summary>
internal sealed partial class ReplayRound(
    DeadLetterStore letters, DeadLetterReplayer replayer, Leases leases, TimeProvider clock, ILogger<ReplayRound> logger)
{
    private const int LongestLine = 2_000;
    private const int ReplaysPerDestination = 32;

    // Ticks come each minute.
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(45);

    private readonly Bulkhead _destinations = new(ReplaysPerDestination, patience: Length);

    // Rounds overlap. One that finds a line moving already leaves it alone.
    private readonly ConcurrentDictionary<string, bool> _movingLines = [];

    public async Task RunAsync(CancellationToken cancellation)
    {
        var deadline = clock.GetUtcNow() + Length;
        var lines = new Dictionary<string, List<Stored<DeadLetter>>>();
        await foreach (var letter in letters.DueAsync(cancellation))
        {
            var destination = letter.Value.Failure.Destination ?? letter.Value.Function ?? "";
            var line = lines.GetValueOrDefault(destination) ?? (lines[destination] = []);
            if (line.Count < LongestLine && !leases.IsValid(letter.Value.Lease))
            {
                line.Add(letter);
            }
        }

        await Task.WhenAll(lines.Select(line => MoveAsync(line.Key, line.Value, deadline, cancellation)));
    }

    private async Task MoveAsync(
        string destination, List<Stored<DeadLetter>> line, DateTimeOffset deadline, CancellationToken cancellation)
    {
        if (!_movingLines.TryAdd(destination, true))
        {
            return;
        }

        var replays = new List<Task>();
        try
        {
            foreach (var letter in line.TakeWhile(_ => clock.GetUtcNow() < deadline))
            {
                if (await _destinations.TryEnterAsync(destination, cancellation) is { } place)
                {
                    replays.Add(ReplayAsync(letter, place, cancellation));
                }
            }
        }
        finally
        {
            _movingLines.TryRemove(destination, out _);
            await Task.WhenAll(replays);
        }
    }

    // One letter's trouble must not fail the tick: a refusal would slow the whole dead-letter subscription.
    private async Task ReplayAsync(Stored<DeadLetter> letter, IDisposable place, CancellationToken cancellation)
    {
        using (place)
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

    [LoggerMessage(LogLevel.Error, "The replay of letter {LetterId} broke off, and a later tick takes it up")]
    private partial void LogFailure(Exception fault, string letterId);
}
