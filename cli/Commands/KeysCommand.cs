using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

internal sealed class KeysCommand : ClientCommand
{
    private static readonly string[] Columns =
    [
        nameof(KeyResponse.Id), nameof(KeyResponse.Workspace), nameof(KeyResponse.Name), nameof(KeyResponse.CreatedAt),
        nameof(KeyResponse.RevokedAt),
    ];

    private readonly Option<string?> _workspace = new("--workspace")
    {
        Description = "The workspace that the key sees.",
    };

    private readonly Option<string?> _name = new("--name") { Description = "A note on who has the key." };
    private readonly Argument<string> _id = new("ID") { Description = "The key's ID, as listed." };

    public KeysCommand()
        : base("keys", "Create, list and revoke keys, as the admin.\nExample: plotwire keys create --workspace shop")
    {
        WithAction(this, ListAsync);
        Add(
            WithAction(
                Subcommand("create", "Create a key, and print it once.", "--workspace shop", _workspace, _name),
                CreateAsync));
        Add(WithAction(Subcommand("list", "List the keys.", "--json"), ListAsync));
        Add(WithAction(Subcommand("revoke", "Revoke a key.", "5f1c0a7e9b2d4c38", _id), RevokeAsync));
    }

    private async Task<int> CreateAsync(ParseResult parsed, ApiClient api)
    {
        var request = new NewKeyRequest(parsed.GetValue(_workspace), parsed.GetValue(_name));
        var key = await api.PostAsync<KeyResponse>(
            "v1/keys", PlainJson.Serialize(request, ApiContract.Default.NewKeyRequest));
        if (WantsJson(parsed))
        {
            Output.Json(key);
        }
        else
        {
            Output.Note($"Key {key.Id} sees workspace {key.Workspace}. Keep it now: it is not shown again.");
            Output.Line(key.Key!);
        }

        return CommandLine.Success;
    }

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api)
    {
        Output.Items(await api.ListAsync<KeyResponse>("v1/keys"), WantsJson(parsed), Columns);
        return CommandLine.Success;
    }

    private async Task<int> RevokeAsync(ParseResult parsed, ApiClient api)
    {
        // Given a whole key, send only its ID, since URLs end up in logs.
        var given = parsed.GetRequiredValue(_id);
        var id = given.Split('_') is ["pw", var part, _] ? part : given;
        await api.DeleteAsync(ApiClient.PathOf("keys", id));
        if (WantsJson(parsed))
        {
            Output.Json(await api.GetAsync<KeyResponse>(ApiClient.PathOf("keys", id)));
        }
        else
        {
            Output.Note($"Key {id} is revoked.");
        }

        return CommandLine.Success;
    }
}
