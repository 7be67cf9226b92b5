using Plotwire.Functions.RunProbes;
using Plotwire.Local;

namespace Plotwire.Cli.Server;

/// <summary>
/// Replaces Cloud Scheduler under <c>serve</c>. It starts each round directly, because a round is safe to repeat and
/// needs no replay, and queued ticks would store an event and a claim every second.
/// </summary>
internal sealed class ProbeTicker(ProbeRound round) : IPeriodicTask
{
    public TimeSpan Interval => TimeSpan.FromMilliseconds(200);

    public Task RunAsync(CancellationToken cancellation) => round.StartAsync(cancellation);

    public Task FinishAsync() => round.FinishAsync();
}
