using Plotwire.Core.Egress;

namespace Plotwire.Channels.Sending;

/// <summary>How one attempt went, and a sentence about it for a person.</summary>
internal sealed record SendResult(SendStatus Result, string Answer, int? Status = null)
{
    public TimeSpan? RetryAfter { get; init; }

    public bool IsDelivered => Result == SendStatus.Delivered;

    public bool IsWorthRetrying => Result is SendStatus.Unavailable or SendStatus.Throttled;

    /// <summary>Reads a status as HTTP means it. A type overrides what its service means otherwise.</summary>
    public static SendResult Of(string service, HttpReply reply, string? detail = null)
    {
        var result = reply.Status switch
        {
            >= 200 and < 300 => SendStatus.Delivered,
            429 => SendStatus.Throttled,
            408 or >= 500 => SendStatus.Unavailable,
            _ => SendStatus.Rejected,
        };
        var answer = $"{service} answered {reply.Status}{(string.IsNullOrEmpty(detail) ? "" : $": {detail}")}";
        return new SendResult(result, $"{answer.TrimEnd('.')}.", reply.Status) { RetryAfter = reply.RetryAfter };
    }

    public SendResult As(SendStatus result) => this with { Result = result };

    public SendResult GoneIf(bool isGone) => isGone ? As(SendStatus.Gone) : this;

    /// <summary>The message arrived, and <paramref name="extra"/> is how a later step for it went.</summary>
    public SendResult Then(SendResult extra, string what) => extra switch
    {
        { IsDelivered: true } => this,
        { IsWorthRetrying: true } => extra,
        _ => this with { Answer = $"{Answer} The {what} was refused: {extra.Answer}" },
    };
}

internal enum SendStatus
{
    Delivered,

    /// <summary>A person was asked to agree, and has yet to.</summary>
    Asked,

    /// <summary>The service is in trouble, or did not answer.</summary>
    Unavailable,

    /// <summary>The service asks for a pause, which holds for the channel's other messages too.</summary>
    Throttled,

    /// <summary>This message will never be taken, though another may.</summary>
    Rejected,

    /// <summary>No message will ever be taken.</summary>
    Gone,

    /// <summary>The address guard forbade the host, which an operator can change.</summary>
    Forbidden,
}
