using Plotwire.Core.Configuration;
using Plotwire.Functions.EvaluateAlarms;
using Plotwire.Local;

namespace Plotwire.Cli.Server;

/// <summary>
/// Stands in for Cloud Scheduler. It runs the round itself: a round needs no claim, and an event for each would store
/// tens of thousands of them a day.
/// </summary>
internal sealed class AlarmTicker(AlarmRound round, Settings settings) : IPeriodicTask
{
    public TimeSpan Interval => settings.AlarmInterval;

    public Task RunAsync(CancellationToken cancellation) =>
        settings.HasModule(Modules.Monitor) ? round.RunAsync(cancellation) : Task.CompletedTask;
}
