using Microsoft.Extensions.Logging.Console;

namespace Plotwire.Hosting.Logging;

/// <summary>Removes secrets from log lines. Ours hold none, but exceptions from libraries may.</summary>
internal abstract class RedactingFormatter(string name, Settings settings) : ConsoleFormatter(name)
{
    // A shorter value would also mask ordinary words, and is too short to be a real secret.
    private const int MinSecretLength = 8;

    private readonly string[] _secrets =
    [
        .. $"{settings.AdminKey},{settings.Environment(Settings.WebhookSecretName)}"
            .Split(',', ' ', '\n')
            .Where(secret => secret.Length >= MinSecretLength),
    ];

    protected string Redact(string text) => SecretRedaction.Redact(
        _secrets.Aggregate(
            text, (clean, secret) => clean.Replace(secret, SecretRedaction.Mask, StringComparison.Ordinal)));
}
