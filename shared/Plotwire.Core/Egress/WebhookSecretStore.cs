using Plotwire.Core.Encryption;

namespace Plotwire.Core.Egress;

/// <summary>A workspace's own signing secret. Its ID is the workspace's name.</summary>
/// <param name="Current">The secret, encrypted.</param>
/// <param name="Previous">The secret before it, encrypted. Null if that was the shared secret.</param>
/// <param name="PreviousUntil">When the secret before it stops signing.</param>
internal sealed record WebhookSecret(string Current, string? Previous, DateTimeOffset PreviousUntil)
{
    public static CollectionSchema<WebhookSecret> Schema { get; } =
        new("webhook_secrets", 1, CoreJson.Default.WebhookSecret);
}

/// <summary>Chooses the secrets that sign a workspace's webhooks. Without its own, it uses the shared one.</summary>
internal sealed class WebhookSecretStore(
    IDocumentStore documents, SecretCipher cipher, Settings settings, TimeProvider clock)
{
    private readonly DocumentCollection<WebhookSecret> _secrets = new(documents, WebhookSecret.Schema);

    private WebhookSigner Shared => settings.WebhookSigner
        ?? throw new SettingsException($"Webhooks wait until {Settings.WebhookSecretName} is set.");

    /// <summary>Makes a new secret. The one before it also signs until <paramref name="previousUntil"/>.</summary>
    public async Task<string> RotateAsync(
        string workspace, DateTimeOffset previousUntil, CancellationToken cancellation)
    {
        var secret = WebhookSigner.NewSecret();
        var encrypted = cipher.Encrypt(secret, PurposeOf(workspace));

        // A write whose answer was lost may be repeated, and must not make the new secret its own predecessor.
        await _secrets.UpdateAsync(
            workspace,
            old => old?.Current == encrypted ? null : new WebhookSecret(encrypted, old?.Current, previousUntil),
            cancellation);
        return secret;
    }

    /// <summary>Reads the store each time, so that a leaked secret stops signing at once on every instance.</summary>
    public async Task<WebhookSigner> SignerForAsync(string workspace, CancellationToken cancellation)
    {
        if (await _secrets.GetAsync(workspace, cancellation) is not { Value: var own })
        {
            return Shared;
        }

        WebhookSigner? Decrypt(string encrypted) =>
            cipher.Decrypt(encrypted, PurposeOf(workspace)) is { } secret ? WebhookSigner.Parse(secret) : null;

        var current = Decrypt(own.Current) ?? throw new SettingsException(
            $"The webhook secret of workspace {workspace} was encrypted with a key that {Settings.ChannelKeyName} no "
            + "longer has. Restore that key, or run `plotwire webhook-secret rotate`.");
        return clock.GetUtcNow() < own.PreviousUntil
            ? current.With(own.Previous is null ? settings.WebhookSigner : Decrypt(own.Previous))
            : current;
    }

    private static string PurposeOf(string workspace) => $"webhook secret of {workspace}";
}
