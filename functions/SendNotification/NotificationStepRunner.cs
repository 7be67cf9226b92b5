using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Functions;

namespace Plotwire.Functions.SendNotification;

/// <summary>
/// Runs one step of a notification as a separate event, through <see cref="FunctionRunner"/>. So each channel has its
/// own claim and dead letter. It never waits for another channel, and is not repeated when another one fails.
/// </summary>
internal sealed class NotificationStepRunner(IServiceProvider services, TimeProvider clock)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(500);

    /// <summary>Returns when this or another instance has finished the step, or the step is dead-lettered.</summary>
    public async Task RunOnceAsync(CloudEvent step, Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        CloudEventHandler handler = (_, token) => work(token);
        var runner = ActivatorUtilities.CreateInstance<FunctionRunner>(
            services, SendNotificationFunction.Definition.Info, handler);

        // The instance that has claimed the step may still crash, so keep trying until the step has ended.
        EventDelivery delivery;
        while ((delivery = await runner.RunAsync(step, cancellation)).Status == EventDeliveryStatus.Busy)
        {
            await Task.Delay(Poll, clock, cancellation);
        }

        if (!delivery.IsAcknowledged)
        {
            throw new BackendException($"A step of the notification failed: {delivery.Failure?.Detail}");
        }
    }
}
