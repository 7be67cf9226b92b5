using System.Security.Cryptography;
using System.Text;

namespace Plotwire.Functions.Api.Keys;

/// <summary>
/// Keys have the form pw_ID_SECRET. Nothing is cached, so revoking one takes effect at once, everywhere.
/// </summary>
internal sealed class KeyStore(IDocumentStore documents, Settings settings, TimeProvider clock)
{
    private const int IdLength = 16;

    private readonly DocumentCollection<ApiKey> _keys = new(documents, ApiKey.Schema);

    /// <returns>Null if the key is unknown or revoked.</returns>
    public async Task<Caller?> IdentifyAsync(string key, CancellationToken cancellation)
    {
        var hash = HashOf(key);
        if (settings.AdminKey is not null && CryptographicOperations.FixedTimeEquals(hash, HashOf(settings.AdminKey)))
        {
            return Caller.Admin;
        }

        return key.Split('_') is ["pw", var id, _]
            && await FindAsync(id, cancellation) is { RevokedAt: null } stored
            && CryptographicOperations.FixedTimeEquals(hash, Convert.FromHexString(stored.Sha256))
                ? new Caller(id, stored.Workspace)
                : null;
    }

    /// <returns>The record, and the key itself, which cannot be retrieved later.</returns>
    public async Task<(string Id, ApiKey Record, string Key)> CreateAsync(
        string workspace, string? name, CancellationToken cancellation)
    {
        for (var retry = new ConflictRetry("a new key"); ; await retry.PauseAsync(cancellation))
        {
            var id = Ids.Random()[..IdLength];
            var key = $"pw_{id}_{Ids.Random()}";
            var record = new ApiKey(workspace, Convert.ToHexStringLower(HashOf(key)), clock.GetUtcNow(), name);
            if (await _keys.PutAsync(id, record, ifVersion: null, cancellation) is not null)
            {
                return (id, record, key);
            }
        }
    }

    public async Task<ApiKey?> FindAsync(string id, CancellationToken cancellation) =>
        id.Length == IdLength && id.All(char.IsAsciiHexDigitLower)
            ? (await _keys.GetAsync(id, cancellation))?.Value
            : null;

    public Task<Page<Stored<ApiKey>>> ListAsync(PageRequest page, CancellationToken cancellation) =>
        _keys.ListAsync(ApiKey.ByAge, ApiKey.AllKeys, page, cancellation);

    public Task RevokeAsync(string id, CancellationToken cancellation) => _keys.UpdateAsync(
        id, key => key is { RevokedAt: null } ? key with { RevokedAt = clock.GetUtcNow() } : null, cancellation);

    private static byte[] HashOf(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
