using System.CommandLine;
using Plotwire.Cli.Client;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Uploads;

namespace Plotwire.Cli.Commands;

internal sealed class UploadCommand : ClientCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "The file, or - for standard input." };

    private readonly Option<string?> _name = new("--name")
    {
        Description = "The name to store it under, if not its own.",
    };

    private readonly Option<bool> _wait = new("--wait") { Description = "Wait for the receipt. This is the default." };
    private readonly Option<bool> _noWait = new("--no-wait") { Description = "Return as soon as the file is stored." };
    private readonly Option<TimeSpan> _timeout = SharedOptions.Timeout();
    private readonly PassThroughFlags _options;
    private readonly PassThroughFlags _overrides;

    public UploadCommand()
        : base(
            "upload",
            "Make a file a dataset.\nExample: plotwire upload SPY.csv"
            + "\nExample: plotwire upload today.csv --dataset SPY --mode merge")
    {
        Add(_file);
        Add(_name);
        Add(_wait);
        Add(_noWait);
        Add(_timeout);
        _options = new PassThroughFlags(this, UploadOptions.Known);
        _overrides = SharedOptions.Overrides(this);
        WithAction(this, RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, ApiClient api)
    {
        var file = parsed.GetRequiredValue(_file);
        var name = parsed.GetValue(_name) ?? Path.GetFileName(file);
        if (name == FileArguments.Standard)
        {
            throw new UsageException("Standard input needs a --name.");
        }

        var path = ApiClient.PathOf("uploads", name);
        var options = _options.Given(parsed).Concat(_overrides.Given(parsed));

        await using var content = await FileArguments.OpenSeekableAsync(file);
        var receipt = await api.UploadAsync(ApiClient.WithQuery(path, options), name, content);
        if (parsed.GetValue(_wait) || !parsed.GetValue(_noWait))
        {
            receipt = await api.WaitForReceiptAsync(path, parsed.GetValue(_timeout));
        }

        return ResultPrinter.Receipt(receipt, WantsJson(parsed));
    }
}
