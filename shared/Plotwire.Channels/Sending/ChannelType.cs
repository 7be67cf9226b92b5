namespace Plotwire.Channels.Sending;

/// <summary>
/// One way to reach someone. It sends once and says how that went; claims, records and retries are not its business.
/// </summary>
internal abstract class ChannelType
{
    /// <summary>A channel's <c>type</c>.</summary>
    public abstract string Name { get; }

    public abstract IReadOnlyList<ChannelField> Fields { get; }

    /// <summary>The text of a message in the service's own syntax, within its limits.</summary>
    public abstract string Preview(ChannelMessage message);

    /// <exception cref="Core.Egress.EgressException">There was no answer.</exception>
    public abstract Task<SendResult> SendAsync(SendRequest send, CancellationToken cancellation);

    /// <summary>
    /// What a receiver must agree to first, and again once it changes. Null where the credentials are proof enough.
    /// </summary>
    public virtual string? ConsentIn(IReadOnlyDictionary<string, string> fields) => null;

    /// <summary>Asks the receiver to agree. Unless it says otherwise, a receiver that takes a message has.</summary>
    public virtual Task<SendResult> VerifyAsync(SendRequest send, CancellationToken cancellation) =>
        SendAsync(send, cancellation);

    /// <summary>Finds what is wrong with fields that are each sound by themselves.</summary>
    public virtual (string Field, string Rule)? FindFault(IReadOnlyDictionary<string, string> fields) => null;
}
