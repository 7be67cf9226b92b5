using System.CommandLine;
using System.Text.Json;
using Plotwire.Cli.Client;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;

namespace Plotwire.Cli.Commands;

internal sealed class ProbeModulesCommand : ClientCommand
{
    private const string Path = "v1/probe-modules";

    private readonly Argument<string> _file = new("FILE") { Description = "A blackbox.yml, or - for standard input." };
    private readonly Argument<int> _version = new("VERSION") { Description = "Its number in `versions`." };

    public ProbeModulesCommand()
        : base(
            "probe-modules",
            "Manage the ways to probe, which a blackbox.yml describes."
            + "\nExample: plotwire probe-modules load blackbox.yml")
    {
        WithAction(this, ListAsync);
        Add(WithAction(Subcommand("list", "List the modules in force.", "--json"), ListAsync));
        Add(WithAction(Subcommand("load", "Put a file in force.", "blackbox.yml", _file), LoadAsync));
        Add(WithAction(Subcommand("versions", "List the files that were loaded.", ""), VersionsAsync));
        Add(WithAction(Subcommand("show", "Show a version, without its secrets.", "3", _version), ShowAsync));
        Add(WithAction(Subcommand("restore", "Go back to a version.", "3", _version), RestoreAsync));
    }

    private static void Warn(JsonElement answer) =>
        Output.Warnings(answer.Each("warnings").Select(warning => warning.ToString()));

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api)
    {
        Output.Items(await api.ListAsync(Path), WantsJson(parsed), "name", "prober", "timeout", "version");
        Warn(await api.GetAsync($"{Path}?limit=1"));
        return CommandLine.Success;
    }

    private async Task<int> LoadAsync(ParseResult parsed, ApiClient api) => Report(
        parsed,
        await api.SendAsync(HttpMethod.Put, Path, new StreamContent(FileArguments.Open(parsed.GetRequiredValue(_file)))));

    private async Task<int> VersionsAsync(ParseResult parsed, ApiClient api)
    {
        string[] columns = ["version", "created_at", "restored_from", "names"];
        Output.Items(await api.ListAsync($"{Path}/versions"), WantsJson(parsed), columns);
        return CommandLine.Success;
    }

    private async Task<int> ShowAsync(ParseResult parsed, ApiClient api)
    {
        Output.Json(await api.GetAsync(PathOf(parsed)));
        return CommandLine.Success;
    }

    private async Task<int> RestoreAsync(ParseResult parsed, ApiClient api) =>
        Report(parsed, await api.SendAsync(HttpMethod.Post, $"{PathOf(parsed)}/restore"));

    private string PathOf(ParseResult parsed) =>
        FormattableString.Invariant($"{Path}/versions/{parsed.GetValue(_version)}");

    private int Report(ParseResult parsed, JsonElement version)
    {
        if (WantsJson(parsed))
        {
            Output.Json(version);
        }
        else
        {
            Output.Line($"Version {version.Text("version")} is in force: {string.Join(", ", version.Each("names"))}");
            Warn(version);
        }

        return CommandLine.Success;
    }
}
