using CloudNative.CloudEvents;
using Plotwire.Core.DeadLetters;

namespace Plotwire.Core.Functions;

/// <summary>How one delivery of an event to a function ended.</summary>
internal sealed record EventDelivery(EventDeliveryStatus Status, DeliveryFailure? Failure = null)
{
    public bool IsAcknowledged => Status is not (EventDeliveryStatus.Busy or EventDeliveryStatus.Failed);

    public static EventDelivery Failed(string detail) =>
        new(EventDeliveryStatus.Failed, new(FailureReasons.FunctionFailed, detail));
}

internal enum EventDeliveryStatus
{
    Handled,

    /// <summary>An earlier delivery dealt with the event.</summary>
    Duplicate,

    /// <summary>The event was published as a dead letter, for RetryDeadLetter to replay.</summary>
    DeadLettered,

    /// <summary>Another instance is handling the event. It may crash, so the event must be redelivered.</summary>
    Busy,

    Failed,
}

/// <summary>Hands an event straight to a function: over HTTP when deployed, by a call under <c>serve</c>.</summary>
internal interface IFunctionInvoker
{
    /// <summary>A function that cannot be reached, or dies, is a failed delivery and not an exception.</summary>
    Task<EventDelivery> InvokeAsync(string functionName, CloudEvent cloudEvent, CancellationToken cancellation);
}
