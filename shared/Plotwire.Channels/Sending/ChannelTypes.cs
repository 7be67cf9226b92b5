using Plotwire.Channels.Storage;

namespace Plotwire.Channels.Sending;

/// <summary>The types that <see cref="ChannelServices"/> registers, by name.</summary>
internal sealed class ChannelTypes(IEnumerable<ChannelType> types)
{
    public IReadOnlyList<ChannelType> All { get; } = [.. types];

    public ChannelType? Find(string name) => All.FirstOrDefault(type => type.Name == name);

    public ChannelType Of(Channel channel) => Find(channel.Type)
        ?? throw new BackendException($"Channel {channel.Name} has type {channel.Type}, from a newer Plotwire.");
}
