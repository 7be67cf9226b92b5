using Plotwire.Functions.EvaluateAlarms;
using Plotwire.Local;
using Plotwire.Monitoring;

namespace Plotwire.Cli.Server;

/// <summary>
/// Replaces Cloud Scheduler under <c>serve</c>. It runs each round directly, because a round needs no claim, and queued
/// ticks would store tens of thousands of events a day.
/// </summary>
internal sealed class AlarmTicker(AlarmRound round, MonitorSettings monitor, Settings settings) : IPeriodicTask
{
    public TimeSpan Interval => monitor.AlarmInterval;

    public Task RunAsync(CancellationToken cancellation) =>
        settings.HasModule(Modules.Monitor) ? round.RunAsync(cancellation) : Task.CompletedTask;
}
