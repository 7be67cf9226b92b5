using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;
using Plotwire.Notifications;

namespace Plotwire.Functions.RetryDeadLetter;

/// <summary>Stores each message from the dead-letter topic, and replays the due dead letters at each tick.</summary>
internal sealed class RetryDeadLetterFunction(DeadLetterRecorder recorder, ReplayRound round)
    : ICloudEventFunction<MessagePublishedData>
{
    public static EventFunction Definition { get; } =
        EventFunction.Define<RetryDeadLetterFunction, MessagePublishedData>(
            "RetryDeadLetter",
            services => services
                .AddNotifications()
                .AddSingleton<DeadLetterRecorder>()
                .AddSingleton<ReplayRound>()
                .AddSingleton<DeadLetterReplayer>());

    public Task HandleAsync(CloudEvent cloudEvent, MessagePublishedData data, CancellationToken cancellationToken) =>
        DeadLetterMessages.IsTick(data.Message)
            ? round.RunAsync(cancellationToken)
            : recorder.StoreAsync(cloudEvent, data.Message, cancellationToken);
}
