using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

internal sealed class ProbeModulesCommand : ClientCommand
{
    private const string Path = "v1/probe-modules";

    private static readonly string[] Columns =
    [
        nameof(ProbeModuleVersionResponse.Version), nameof(ProbeModuleVersionResponse.CreatedAt),
        nameof(ProbeModuleVersionResponse.RestoredFrom), nameof(ProbeModuleVersionResponse.Names),
    ];

    private static readonly string[] ModuleColumns =
    [
        nameof(ProbeModuleResponse.Name), nameof(ProbeModuleResponse.Prober), nameof(ProbeModuleResponse.Timeout),
        nameof(ProbeModuleResponse.Version),
    ];

    private readonly Argument<string> _file = new("FILE") { Description = "A blackbox.yml, or - for standard input." };
    private readonly Argument<int> _version = new("VERSION") { Description = "Its number in `versions`." };

    public ProbeModulesCommand()
        : base(
            "probe-modules",
            "Manage the probe modules, which a blackbox.yml defines."
            + "\nExample: plotwire probe-modules load blackbox.yml")
    {
        WithAction(this, ListAsync);
        Add(WithAction(Subcommand("list", "List the active modules.", "--json"), ListAsync));
        Add(WithAction(Subcommand("load", "Load and activate a file.", "blackbox.yml", _file), LoadAsync));
        Add(WithAction(Subcommand("versions", "List the files that were loaded.", ""), VersionsAsync));
        Add(WithAction(Subcommand("show", "Show a version, without its secrets.", "3", _version), ShowAsync));
        Add(WithAction(Subcommand("restore", "Go back to a version.", "3", _version), RestoreAsync));
    }

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api)
    {
        Output.Items(await api.ListAsync<ProbeModuleResponse>(Path), WantsJson(parsed), ModuleColumns);
        Output.Warnings((await api.GetAsync<ProbeModulePageResponse>($"{Path}?limit=1")).Warnings);
        return CommandLine.Success;
    }

    private async Task<int> LoadAsync(ParseResult parsed, ApiClient api) => Report(
        parsed,
        await api.SendAsync<ProbeModuleVersionResponse>(
            HttpMethod.Put, Path, new StreamContent(FileArguments.Open(parsed.GetRequiredValue(_file)))));

    private async Task<int> VersionsAsync(ParseResult parsed, ApiClient api)
    {
        Output.Items(await api.ListAsync<ProbeModuleVersionResponse>($"{Path}/versions"), WantsJson(parsed), Columns);
        return CommandLine.Success;
    }

    private async Task<int> ShowAsync(ParseResult parsed, ApiClient api)
    {
        Output.Json(await api.GetAsync<ProbeModuleVersionResponse>(PathOf(parsed)));
        return CommandLine.Success;
    }

    private async Task<int> RestoreAsync(ParseResult parsed, ApiClient api) =>
        Report(parsed, await api.PostAsync<ProbeModuleVersionResponse>($"{PathOf(parsed)}/restore"));

    private string PathOf(ParseResult parsed) =>
        FormattableString.Invariant($"{Path}/versions/{parsed.GetValue(_version)}");

    private int Report(ParseResult parsed, ProbeModuleVersionResponse version)
    {
        if (WantsJson(parsed))
        {
            Output.Json(version);
        }
        else
        {
            Output.Line($"Version {version.Version} is active: {string.Join(", ", version.Names)}");
            Output.Warnings(version.Warnings);
        }

        return CommandLine.Success;
    }
}
