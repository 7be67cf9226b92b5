using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Documents;

namespace Plotwire.Cli.Commands;

internal sealed class KeysCommand : ClientCommand
{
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
        var key = await api.PostAsync("v1/keys", PlainJson.Object(json =>
        {
            json.WriteIfPresent("workspace", parsed.GetValue(_workspace));
            json.WriteIfPresent("name", parsed.GetValue(_name));
        }));
        if (WantsJson(parsed))
        {
            Output.Json(key);
        }
        else
        {
            Output.Note(
                $"Key {key.Text("id")} sees workspace {key.Text("workspace")}. Keep it now: it is not shown again.");
            Output.Line(key.Text("key")!);
        }

        return CommandLine.Success;
    }

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api)
    {
        Output.Items(
            await api.ListAsync("v1/keys"), WantsJson(parsed), "id", "workspace", "name", "created_at", "revoked_at");
        return CommandLine.Success;
    }

    private async Task<int> RevokeAsync(ParseResult parsed, ApiClient api)
    {
        // Given a whole key, send only its ID, since URLs end up in logs.
        var given = parsed.GetRequiredValue(_id);
        var id = given.Split('_') is ["pw", var part, _] ? part : given;
        await api.SendAsync(HttpMethod.Delete, ApiClient.PathOf("keys", id));
        if (WantsJson(parsed))
        {
            Output.Json(await api.GetAsync(ApiClient.PathOf("keys", id)));
        }
        else
        {
            Output.Note($"Key {id} is revoked.");
        }

        return CommandLine.Success;
    }
}
