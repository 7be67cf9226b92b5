using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

internal sealed class WebhookSecretCommand : ClientCommand
{
    private readonly Option<string?> _overlap = new("--overlap")
    {
        Description = "How long the secret before it also signs. 0s ends it at once. Default: 24h.",
    };

    public WebhookSecretCommand()
        : base(
            "webhook-secret",
            "Give the key's workspace its own signing secret.\nExample: plotwire webhook-secret rotate") =>
        Add(WithAction(
            Subcommand("rotate", "Make a new secret, and print it once.", "--overlap 1h", _overlap), RotateAsync));

    private async Task<int> RotateAsync(ParseResult parsed, ApiClient api)
    {
        var request = new WebhookSecretRequest(parsed.GetValue(_overlap));
        var rotated = await api.PostAsync<WebhookSecretResponse>(
            "v1/webhook-secret", PlainJson.Serialize(request, ApiContract.Default.WebhookSecretRequest));
        if (WantsJson(parsed))
        {
            Output.Json(rotated);
        }
        else
        {
            Output.Note(FormattableString.Invariant(
                $"Keep it now: it is not shown again. The old one signs until {rotated.PreviousExpiresAt:u}."));
            Output.Line(rotated.Secret);
        }

        return CommandLine.Success;
    }
}
