using Plotwire.Channels.Sending;
using Plotwire.Core.Encryption;

namespace Plotwire.Channels.Storage;

/// <summary>Stores channels. This is the only place where their secrets are encrypted or decrypted.</summary>
internal sealed class ChannelStore(IDocumentStore documents, SecretCipher cipher)
{
    public const string Unreadable =
        $"The channel's secrets were encrypted with a key that {Settings.ChannelKeyName} no longer has.";

    private readonly DocumentCollection<Channel> _channels = new(documents, Channel.Schema);

    public async Task<Channel?> GetAsync(string key, CancellationToken cancellation) =>
        (await _channels.GetAsync(key, cancellation))?.Value;

    /// <summary>The workspace's own channel of that name, or else the one that the admin shares.</summary>
    public async Task<Channel?> FindAsync(string workspace, string name, CancellationToken cancellation)
    {
        var own = await GetAsync(Channel.KeyOf(workspace, name), cancellation);
        if (own is not null || workspace == Workspaces.Default)
        {
            return own;
        }

        var admins = await GetAsync(Channel.KeyOf(Workspaces.Default, name), cancellation);
        return admins is { IsShared: true } ? admins : null;
    }

    /// <summary>Lists every channel that <see cref="FindAsync"/> can find, sorted by name.</summary>
    public async Task<Page<Channel>> ListAsync(string workspace, PageRequest request, CancellationToken cancellation)
    {
        var own = await _channels.ListAsync(Channel.ByWorkspace, workspace, request, cancellation);
        var shared = await _channels.ListAsync(Channel.BySharing, Channel.AllWorkspaces, request, cancellation);
        var both = own.Items.Concat(shared.Items).Select(stored => stored.Value)
            .DistinctBy(channel => channel.Name)
            .OrderBy(channel => channel.Name, StringComparer.Ordinal)
            .ToList();
        var hasMore = both.Count > request.Limit || (own.Next ?? shared.Next) is not null;

        // A position is a name, a space and an ID. A tilde sorts after any ID, so it skips the name in both indexes.
        return new Page<Channel>([.. both.Take(request.Limit)], hasMore ? $"{both[request.Limit - 1].Name} ~" : null);
    }

    /// <returns>False if the name is taken.</returns>
    public async Task<bool> AddAsync(Channel channel, CancellationToken cancellation) =>
        await _channels.PutAsync(channel.Key, channel, ifVersion: null, cancellation) is not null;

    /// <returns>The changed channel, or null if it does not exist or <paramref name="change"/> returns null.</returns>
    public Task<Channel?> ChangeAsync(string key, Func<Channel, Channel?> change) =>
        _channels.UpdateAsync(key, channel => channel is null ? null : change(channel), CancellationToken.None);

    public Task DeleteAsync(string key, CancellationToken cancellation) => _channels.DeleteAsync(key, cancellation);

    /// <summary>Returns the channel with these fields. The secret ones are encrypted.</summary>
    public Channel WithFields(Channel channel, ChannelType type, IReadOnlyDictionary<string, string> fields)
    {
        var parts = fields.ToLookup(given => type.Fields.Single(field => field.Name == given.Key).IsSecret);
        var secrets = JsonSerializer.Serialize(parts[true].ToDictionary(), ChannelJson.Default.DictionaryStringString);
        return channel with
        {
            Fields = parts[false].ToDictionary(),
            EncryptedSecrets = cipher.Encrypt(secrets, channel.Key),
        };
    }

    /// <returns>All of a channel's fields, or null if they are <see cref="Unreadable"/>.</returns>
    public Dictionary<string, string>? DecryptFields(Channel channel) =>
        cipher.Decrypt(channel.EncryptedSecrets, channel.Key) is { } json
            ? JsonSerializer.Deserialize(json, ChannelJson.Default.DictionaryStringString)!
                .Concat(channel.Fields)
                .ToDictionary()
            : null;
}
