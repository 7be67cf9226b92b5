using System.CommandLine;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Contract;
using Plotwire.Core.Uploads;
using Plotwire.Data;
using Plotwire.Datasets;

namespace Plotwire.Cli.Commands;

internal sealed class InspectCommand : Command
{
    private readonly Argument<string> _file = new("FILE") { Description = "The file, or - for standard input." };
    private readonly Option<bool> _csv = new("--csv") { Description = "Print the clean rows." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the receipt." };
    private readonly PassThroughFlags _overrides;

    public InspectCommand()
        : base("inspect", "Show how a file is read.\nExample: plotwire inspect export.xlsx --csv")
    {
        Add(_file);
        Add(_csv);
        Add(_json);
        _overrides = SharedOptions.Overrides(this);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static ReceiptResponse ReceiptOf(string path, JsonElement report, FileKind kind)
    {
        var name = new UploadName(Workspaces.Default, Path.GetFileName(path));
        var status = kind == FileKind.Other ? ReceiptStatus.Skipped : ReceiptStatus.Processed;
        return ReceiptResponse.From(UploadReceipt.For(name, generation: 0, size: 0, status) with { Report = report });
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        if (parsed.GetValue(_csv) && parsed.GetValue(_json))
        {
            throw new UsageException("Give --csv or --json, not both.");
        }

        var path = parsed.GetRequiredValue(_file);
        var limits = new Settings(Environment.GetEnvironmentVariable).Limits;
        var (table, report) = await InputFiles.ReadDataAsync(path, limits, _overrides.Given(parsed));
        var fields = JsonSerializer.SerializeToElement(report, DatasetJson.Default.ReadReport);
        var receipt = ReceiptOf(path, fields, report.Kind);
        if (parsed.GetValue(_json))
        {
            // Nothing was uploaded, so the receipt's workspace, generation and size are left out.
            Output.Fields(json =>
            {
                json.WriteString("file", receipt.File);
                json.WriteString("status", PlainJson.NameOf(receipt.Status));
                json.WriteFieldsOf(fields);
            });
            return CommandLine.Success;
        }

        if (!parsed.GetValue(_csv))
        {
            return ResultPrinter.Receipt(receipt, asJson: false);
        }

        ResultPrinter.ReadProblems(receipt);
        await using var output = Console.OpenStandardOutput();
        await TableCsv.WriteCleanAsync(table ?? throw new CommandException($"{path} holds no table."), output);
        return CommandLine.Success;
    }
}
