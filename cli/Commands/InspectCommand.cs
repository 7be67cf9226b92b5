using System.CommandLine;
using System.Text.Json;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Uploads;
using Plotwire.Data;
using Plotwire.Datasets;

namespace Plotwire.Cli.Commands;

internal sealed class InspectCommand : Command
{
    private readonly Argument<string> _file = new("FILE") { Description = "The file, or - for standard input." };
    private readonly Option<bool> _csv = new("--csv") { Description = "Print the clean rows." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the receipt." };
    private readonly NamedOptions _overrides;

    public InspectCommand()
        : base("inspect", "Show how a file is read.\nExample: plotwire inspect export.xlsx --csv")
    {
        Add(_file);
        Add(_csv);
        Add(_json);
        _overrides = SharedOptions.Overrides(this);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static JsonElement ReceiptOf(string path, ReadReport report) => JsonElement.Parse(PlainJson.Object(json =>
    {
        json.WriteString("file", Path.GetFileName(path));
        json.WriteString(
            "status",
            PlainJson.NameOf(report.Kind == FileKind.Other ? ReceiptStatus.Skipped : ReceiptStatus.Processed));
        json.WriteFieldsOf(JsonSerializer.SerializeToElement(report, DatasetJson.Default.ReadReport));
    }).Span);

    private async Task<int> RunAsync(ParseResult parsed)
    {
        if (parsed.GetValue(_csv) && parsed.GetValue(_json))
        {
            throw new UsageException("Give --csv or --json, not both.");
        }

        var path = parsed.GetRequiredValue(_file);
        var limits = new Settings(Environment.GetEnvironmentVariable).Limits;
        var (table, report) = await InputFiles.ReadDataAsync(path, limits, _overrides.Given(parsed));
        var receipt = ReceiptOf(path, report);
        if (!parsed.GetValue(_csv))
        {
            return ResultPrinter.Receipt(receipt, parsed.GetValue(_json));
        }

        ResultPrinter.ReadProblems(receipt);
        await using var output = Console.OpenStandardOutput();
        await TableCsv.WriteCleanAsync(table ?? throw new CommandException($"{path} holds no table."), output);
        return CommandLine.Success;
    }
}
