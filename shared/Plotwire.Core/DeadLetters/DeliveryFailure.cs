namespace Plotwire.Core.DeadLetters;

/// <summary>Why an event was not handled, and what that means for its next try.</summary>
/// <param name="Reason">One of <see cref="FailureReasons"/>.</param>
/// <param name="Detail">A message for people. It must hold no secret, so only the origin of a URL.</param>
internal sealed record DeliveryFailure(string Reason, string Detail)
{
    /// <summary>A retry will not help, so the dead letter is parked at once.</summary>
    public bool Park { get; init; }

    /// <summary>The minimum delay that the receiver asked for.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>The failing receiver. Replays are limited per receiver, so a slow one delays no others.</summary>
    public string? Destination { get; init; }

    /// <summary>The detail to show to users. Details of internal errors are only for the operator.</summary>
    public string PublicDetail =>
        Reason == FailureReasons.FunctionFailed ? "This is an internal error, not a problem with the request." : Detail;
}

internal static class FailureReasons
{
    /// <summary>The function crashed, timed out, or could not reach its stores.</summary>
    public const string FunctionFailed = "function_failed";

    public const string ReceiverFailed = "receiver_failed";

    /// <summary>Too many calls to the receiver were in progress. This does not use up a retry.</summary>
    public const string ReceiverBusy = "receiver_busy";

    public const string AddressRefused = "address_refused";
    public const string DataUnavailable = "data_unavailable";
    public const string Unreadable = "unreadable";
}

/// <summary>Thrown by a handler to acknowledge its event and leave it to RetryDeadLetter.</summary>
internal sealed class DeadLetterException(DeliveryFailure failure) : Exception(failure.Detail)
{
    public DeliveryFailure Failure => failure;

    public static DeadLetterException Park(string reason, string detail) => new(new(reason, detail) { Park = true });
}
