namespace Plotwire.Channels.Sending;

/// <summary>
/// One attempt to get a message to a channel. A type notes here how far it has come, which is kept even if its next
/// request gets no answer.
/// </summary>
internal sealed class SendRequest(string channelKey, IReadOnlyDictionary<string, string> fields, ChannelMessage message)
{
    public string ChannelKey => channelKey;

    public ChannelMessage Message => message;

    /// <summary>
    /// The channel's fields, with its secrets. A type changes one when its service says that it moved.
    /// </summary>
    public Dictionary<string, string> Fields { get; } = new(fields);

    public Uri Url => new(Fields[ChannelField.UrlName]);

    /// <summary>The <see cref="ThreadReference"/> of an earlier message in the same thread.</summary>
    public string? ReplyTo { get; init; }

    /// <summary>What later messages of the thread reply to.</summary>
    public string? ThreadReference { get; set; }

    /// <summary>For a message that takes several requests.</summary>
    public int StepsDone { get; set; }

    public string this[string name] => Fields[name];

    public string? Optional(string name) => Fields.GetValueOrDefault(name);

    /// <summary>A path at the channel's own host if it names one, and otherwise at the service's.</summary>
    public Uri At(string serviceUrl, string path) =>
        new($"{(Optional(ChannelField.UrlName) ?? serviceUrl).TrimEnd('/')}/{path}");
}
