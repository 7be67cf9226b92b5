using Plotwire.Functions.RunProbes;
using Plotwire.Local;

namespace Plotwire.Cli.Server;

/// <summary>
/// Stands in for Cloud Scheduler. A round is harmless to repeat and worthless to replay, so it is started directly: a
/// tick on the queue would cost an event and a claim each second.
/// </summary>
internal sealed class ProbeTicker(ProbeRound round) : IPeriodicTask
{
    public TimeSpan Interval => TimeSpan.FromMilliseconds(200);

    public Task RunAsync(CancellationToken cancellation) => round.StartAsync(cancellation);

    public Task FinishAsync() => round.FinishAsync();
}
