using Microsoft.Extensions.Logging.Console;
using Plotwire.Core.Configuration;
using Plotwire.Core.Naming;

namespace Plotwire.Hosting.Logging;

/// <summary>Our own lines hold no secret. This is for what libraries put in their exceptions.</summary>
internal abstract class RedactingFormatter(string name, Settings settings) : ConsoleFormatter(name)
{
    // Anything shorter would blot out ordinary words, and is no secret anyway.
    private const int ShortestSecret = 8;

    private readonly string[] _secrets =
    [
        .. $"{settings.AdminKey},{settings.Environment(Settings.WebhookSecretName)}"
            .Split(',', ' ', '\n')
            .Where(secret => secret.Length >= ShortestSecret),
    ];

    protected string Redact(string text) => SecretRedaction.Redact(
        _secrets.Aggregate(text, (clean, secret) => clean.Replace(secret, SecretRedaction.Mask, StringComparison.Ordinal)));
}
