namespace Plotwire.Functions.Api.Keys;

/// <summary>A stored API key. A key is 128 random bits, so a plain hash cannot be reversed by guessing.</summary>
internal sealed record ApiKey(string Workspace, string Sha256, DateTimeOffset CreatedAt, string? Name = null)
{
    public const string AllKeys = "*";

    public static CollectionIndex<ApiKey> ByAge { get; } =
        new("age", _ => AllKeys, key => IndexPosition.NewestFirst(key.CreatedAt));

    public static CollectionSchema<ApiKey> Schema { get; } = new("keys", 1, ApiJson.Default.ApiKey)
    {
        Indexes = [ByAge],
    };

    public DateTimeOffset? RevokedAt { get; init; }
}

/// <summary>Who is making a request.</summary>
internal sealed record Caller(string KeyId, string Workspace)
{
    public static Caller Admin { get; } = new("admin", Workspaces.Default);

    public bool IsAdmin => this == Admin;
}
