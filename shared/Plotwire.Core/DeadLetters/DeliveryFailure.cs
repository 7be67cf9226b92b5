namespace Plotwire.Core.DeadLetters;

/// <summary>Why an event was not handled, and what that means for its next try.</summary>
/// <param name="Reason">One of <see cref="FailureReasons"/>.</param>
/// <param name="Detail">A sentence for a person. It holds no secret, so no URL beyond its origin.</param>
internal sealed record DeliveryFailure(string Reason, string Detail)
{
    /// <summary>Waiting will not help, so the letter goes straight to a person.</summary>
    public bool Park { get; init; }

    /// <summary>The least wait that the other side asked for.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>Who is failing. Replays are rationed by it, so that one slow party holds up no other.</summary>
    public string? Destination { get; init; }

    /// <summary>What users may be told. What went wrong inside us is for the operator.</summary>
    public string PublicDetail =>
        Reason == FailureReasons.FunctionFailed ? "The fault is Plotwire's, not the request's." : Detail;
}

internal static class FailureReasons
{
    /// <summary>The function crashed, timed out, or could not reach its stores.</summary>
    public const string FunctionFailed = "function_failed";

    public const string ReceiverFailed = "receiver_failed";

    /// <summary>The receiver had too many of our calls open to be given another. It costs the letter no try.</summary>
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
