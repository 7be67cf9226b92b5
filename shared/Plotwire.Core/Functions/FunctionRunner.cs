using System.Diagnostics;
using CloudNative.CloudEvents;
using Microsoft.Extensions.Logging;
using Plotwire.Core.Claims;
using Plotwire.Core.Configuration;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Documents;
using Plotwire.Core.Events;
using Plotwire.Core.Ports;
using Plotwire.Core.Telemetry;

namespace Plotwire.Core.Functions;

/// <summary>
/// The idempotency wrapper. Every event reaches its handler through here: claim it, handle it, settle the claim.
/// </summary>
internal sealed partial class FunctionRunner(
    FunctionInfo function,
    CloudEventHandler handler,
    ClaimStore claims,
    ITopicPublisher topics,
    TrafficTelemetry traffic,
    TimeProvider clock,
    ILogger<FunctionRunner> logger)
{
    public FunctionInfo Function => function;

    /// <summary>Never throws: every failure is a <see cref="EventDelivery"/> that asks for another.</summary>
    public async Task<EventDelivery> RunAsync(CloudEvent cloudEvent, CancellationToken cancellation)
    {
        var started = clock.GetTimestamp();
        using var span = Tracing.Continue(function.Name, ActivityKind.Consumer, Tracing.ParentOf(cloudEvent));
        Tracing.Tag("function", function.Name);
        Tracing.Tag("event_id", cloudEvent.Id);

        EventDelivery delivery;
        try
        {
            delivery = await ClaimAndHandleAsync(cloudEvent, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            delivery = new EventDelivery(EventDeliveryStatus.Busy);
        }
        catch (Exception fault)
        {
            LogFailure(fault, function.Name);
            delivery = EventDelivery.Failed(fault.Message);
        }

        span?.SetStatus(delivery.Failure is null ? default : ActivityStatusCode.Error, delivery.Failure?.Reason);
        traffic.Delivery(function.Name, PlainJson.NameOf(delivery.Status), clock.GetElapsedTime(started));
        return delivery;
    }

    private async Task<EventDelivery> ClaimAndHandleAsync(CloudEvent cloudEvent, CancellationToken cancellation)
    {
        var (claim, state) =
            await claims.TakeAsync(cloudEvent.KeyFor(function.Name), cloudEvent.IsReplay(), cancellation);
        if (claim is null)
        {
            return new EventDelivery(state == ClaimState.Running ? EventDeliveryStatus.Busy : EventDeliveryStatus.Duplicate);
        }

        EventDelivery delivery;
        try
        {
            delivery = await HandleAsync(claim, cloudEvent, cancellation);
        }
        catch
        {
            await ReleaseAsync(claim);
            throw;
        }

        // If the claim was taken over meanwhile, the event is its new owner's to finish, and must not be acknowledged.
        var finished = await claim.FinishAsync(delivery.Failure is null ? ClaimState.Done : ClaimState.DeadLettered);
        return finished ? delivery : new EventDelivery(EventDeliveryStatus.Busy);
    }

    private async Task<EventDelivery> HandleAsync(Claim claim, CloudEvent cloudEvent, CancellationToken cancellation)
    {
        try
        {
            await claim.HoldWhileAsync(held => handler(cloudEvent, held), cancellation);
            return new EventDelivery(EventDeliveryStatus.Handled);
        }
        catch (DeadLetterException refusal)
        {
            LogDeadLetter(refusal.Failure.Reason, refusal.Failure.Detail);

            // A replay is a letter already. Its sender reads the setback from our answer.
            if (cloudEvent.IsReplay())
            {
                return new EventDelivery(EventDeliveryStatus.Failed, refusal.Failure);
            }

            var letter = DeadLetterMessages.For(function.Name, cloudEvent, refusal.Failure);
            await topics.PublishAsync(Topics.DeadLetter, [letter], cancellation);
            return new EventDelivery(EventDeliveryStatus.DeadLettered, refusal.Failure);
        }
    }

    private async Task ReleaseAsync(Claim claim)
    {
        try
        {
            await claim.ReleaseAsync();
        }
        catch (BackendException fault)
        {
            LogNotReleased(fault.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Set back ({Reason}): {Detail}", EventName = "setback")]
    private partial void LogDeadLetter(string reason, string detail);

    [LoggerMessage(LogLevel.Error, "{Function} failed, and asks for the event again", EventName = "function_failed")]
    private partial void LogFailure(Exception fault, string function);

    [LoggerMessage(LogLevel.Warning, "The claim stays until its lease runs out: {Cause}", EventName = "claim_stuck")]
    private partial void LogNotReleased(string cause);
}
