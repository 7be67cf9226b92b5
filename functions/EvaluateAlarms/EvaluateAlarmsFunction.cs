using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Alarms;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>Runs one round per scheduler tick. A tick has no data, so a late or duplicate one is harmless.</summary>
internal sealed class EvaluateAlarmsFunction(AlarmRound round, TimeProvider clock)
    : ICloudEventFunction<MessagePublishedData>
{
    public static EventFunction Definition { get; } =
        EventFunction.Define<EvaluateAlarmsFunction, MessagePublishedData>("EvaluateAlarms", AddServices);

    public Task HandleAsync(CloudEvent cloudEvent, MessagePublishedData data, CancellationToken cancellationToken) =>
        data.Message.IsStale(clock) ? Task.CompletedTask : round.RunAsync(cancellationToken);

    private static void AddServices(IServiceCollection services) => services
        .AddAlarms()
        .AddSingleton<AlarmRound>()
        .AddSingleton<AlarmOutboxSender>()
        .AddSingleton<StormTracker>();
}
