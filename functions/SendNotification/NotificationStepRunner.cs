using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Functions;
using Plotwire.Core.Ports;

namespace Plotwire.Functions.SendNotification;

/// <summary>
/// Runs one part of a notification as an event of its own, inside the usual wrapper. So each channel has its own claim
/// and its own dead letter, and neither waits for another nor is repeated for another's sake.
/// </summary>
internal sealed class NotificationStepRunner(IServiceProvider services, TimeProvider clock)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(500);

    /// <summary>Returns once the step is done, by us or by another, or is a dead letter.</summary>
    public async Task RunOnceAsync(CloudEvent step, Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        CloudEventHandler handler = (_, held) => work(held);
        var runner = ActivatorUtilities.CreateInstance<FunctionRunner>(
            services, SendNotificationFunction.Definition.Info, handler);

        // Whoever holds the step may still die, so it is ours to see through.
        EventDelivery delivery;
        while ((delivery = await runner.RunAsync(step, cancellation)).Status == EventDeliveryStatus.Busy)
        {
            await Task.Delay(Poll, clock, cancellation);
        }

        if (!delivery.IsAcknowledged)
        {
            throw new BackendException($"A step of the notification broke off: {delivery.Failure?.Detail}");
        }
    }
}
