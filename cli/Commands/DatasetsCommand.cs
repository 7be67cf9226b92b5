using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;
using Plotwire.Functions.Api.Contract;

namespace Plotwire.Cli.Commands;

internal sealed class DatasetsCommand : ClientCommand
{
    private static readonly string[] Columns =
    [
        nameof(DatasetResponse.Name), nameof(DatasetResponse.Rows), nameof(DatasetResponse.File),
        nameof(DatasetResponse.UpdatedAt), nameof(DatasetResponse.Model),
    ];

    private readonly Argument<string> _name = new("NAME") { Description = "The dataset." };

    public DatasetsCommand()
        : base("datasets", "List, read and delete datasets.\nExample: plotwire datasets rows SPY > SPY.csv")
    {
        WithAction(this, ListAsync);
        Add(WithAction(Subcommand("list", "List the datasets.", "--json"), ListAsync));
        Add(WithAction(Subcommand("rows", "Print a dataset as CSV.", "SPY > SPY.csv", _name), PrintRowsAsync));
        Add(WithAction(Subcommand("delete", "Delete a dataset.", "SPY", _name), DeleteAsync));
    }

    private async Task<int> ListAsync(ParseResult parsed, ApiClient api)
    {
        Output.Items(await api.ListAsync<DatasetResponse>("v1/datasets"), WantsJson(parsed), Columns);
        return CommandLine.Success;
    }

    private async Task<int> PrintRowsAsync(ParseResult parsed, ApiClient api)
    {
        if (WantsJson(parsed))
        {
            throw new UsageException("The rows come as CSV, not as --json.");
        }

        await api.DownloadAsync(
            $"{ApiClient.PathOf("datasets", parsed.GetRequiredValue(_name))}?format=csv", FileArguments.Standard);
        return CommandLine.Success;
    }

    private async Task<int> DeleteAsync(ParseResult parsed, ApiClient api)
    {
        var name = parsed.GetRequiredValue(_name);
        await api.DeleteAsync(ApiClient.PathOf("datasets", name));
        return ReportDeletion(parsed, "name", name, "The dataset is deleted.");
    }
}
