using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;
using Plotwire.Probing;

namespace Plotwire.Functions.RunProbes;

/// <summary>Runs the probes that are due on each tick. A tick has no data, so a late one does no old work.</summary>
internal sealed class RunProbesFunction(ProbeRound round, TimeProvider clock)
    : ICloudEventFunction<MessagePublishedData>
{
    public static EventFunction Definition { get; } = EventFunction.Define<RunProbesFunction, MessagePublishedData>(
        "RunProbes",
        services => services
            .AddProbing()
            .AddSingleton<AssignedMonitors>()
            .AddSingleton<ProbeStartLimiter>()
            .AddSingleton<RegionQuorum>()
            .AddSingleton<MonitorProber>()
            .AddSingleton<ProbeRound>());

    public Task HandleAsync(CloudEvent cloudEvent, MessagePublishedData data, CancellationToken cancellationToken) =>
        data.Message.IsStale(clock) ? Task.CompletedTask : round.RunAsync(cancellationToken);
}
