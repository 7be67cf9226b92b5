using System.ComponentModel;

namespace Plotwire.Functions.Api.Contract;

internal sealed record WebhookSecretRequest(
    [Description("How long the secret before it also signs, from 0s to 30d. Default: 24h.")] string? Overlap);

internal sealed record WebhookSecretResponse(
    [Description("whsec_ and base64. It is shown only this once.")] string Secret,
    [Description("When the secret before it stops signing.")] DateTimeOffset PreviousExpiresAt);
