using System.CommandLine;
using Plotwire.Cli.Files;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Uploads;
using Plotwire.Data;
using Plotwire.Datasets;
using Plotwire.Rendering;

namespace Plotwire.Cli.Commands;

internal sealed class RenderCommand : Command
{
    private static readonly string[] Formats = ["png", "svg", "pdf", "jpeg", "jpg", "webp"];

    private readonly Argument<string> _file = new("FILE")
    {
        Description = "A job in JSON, or a file of data, or - for standard input.",
    };

    private readonly Option<string[]> _data = new("--data")
    {
        Description = "A file of data for the job. Repeat it to compare.",
    };

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "Where the chart goes.",
        Required = true,
    };

    private readonly Option<bool> _json = SharedOptions.Json();
    private readonly ChartFlags _chart;
    private readonly PassThroughFlags _overrides;

    public RenderCommand()
        : base(
            "render",
            "Draw one chart, with no server.\nExample: plotwire render SPY.csv --indicators sma:50,rsi:14 -o spy.png"
            + "\nExample: plotwire render job.json --data sales.xlsx -o sales.svg")
    {
        Add(_file);
        Add(_output);
        Add(_data);
        Add(_json);
        _chart = new ChartFlags(this);
        _overrides = SharedOptions.Overrides(this);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static string NameOf(string path) =>
        path == FileArguments.Standard
            ? "Standard input"
            : new UploadName(Workspaces.Default, Path.GetFileName(path)).Dataset;

    /// <returns>Null if the file is data, and not a job.</returns>
    private static async Task<JsonElement?> ReadJobAsync(Stream content, string path, bool hasData, Limits limits)
    {
        var mustBeJob = hasData && path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        if (!mustBeJob && !InputFiles.StartsLikeJob(content))
        {
            return null;
        }

        var bytes = await InputFiles.ReadJobAsync(content, limits);
        content.Position = 0;
        if (!mustBeJob && bytes.Span.TrimStart("\uFEFF \t\r\n"u8) is not [(byte)'{', ..])
        {
            return null;
        }

        var isJob = mustBeJob || path == FileArguments.Standard || JobFileDetector.IsJob(bytes.Span, limits);
        try
        {
            return isJob ? JobRequest.Read(bytes, limits.JobBytes, limits).BodyOrThrow() : null;
        }
        catch (JobException fault)
        {
            throw new CommandException($"{path}: {fault.Message}");
        }
    }

    private static async Task FetchPricesAsync(ParsedChartJob chartJob, Settings settings)
    {
        using var prices = new PriceSource(settings, new TableCache(settings), TimeProvider.System);
        var source = chartJob.Spec.Source!;
        if (source.Series is not null)
        {
            throw new CommandException($"{source.Field}: only a server has its points. Use `plotwire submit`.");
        }

        foreach (var name in source.Names)
        {
            var read = await prices.FetchAsync(name, source, CancellationToken.None) ?? throw new CommandException(
                $"{source.Field}: there are no prices for '{name}'. Use --data FILE, or set {Settings.PriceUrlName}.");
            chartJob.Add(name, read);
        }
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var settings = new Settings(Environment.GetEnvironmentVariable);
        var (path, output) = (parsed.GetRequiredValue(_file), parsed.GetRequiredValue(_output));
        var dataPaths = parsed.GetValue(_data) ?? [];
        if (parsed.GetValue(_json) && output == FileArguments.Standard)
        {
            throw new UsageException("Standard output can take the chart or --json, not both.");
        }

        var files = new List<(string Name, ReadResult Read)>();
        async Task AddAsync(Stream content, string file)
        {
            var read = await InputFiles.ReadDataAsync(content, file, settings.Limits, _overrides.Given(parsed));
            files.Add(
                (NameOf(file), read.Table is null ? throw new CommandException($"{file} holds no table.") : read));
        }

        await using var first = await FileArguments.OpenSeekableAsync(path);
        var job = await ReadJobAsync(first, path, dataPaths.Length > 0, settings.Limits);
        if (job is null)
        {
            await AddAsync(first, path);
        }

        foreach (var dataPath in dataPaths)
        {
            await using var content = FileArguments.Open(dataPath);
            await AddAsync(content, dataPath);
        }

        var ending = Path.GetExtension(output).TrimStart('.').ToLowerInvariant();
        var options = _chart.Apply(
            parsed,
            job ?? JsonElement.Parse("{}"),
            files.FirstOrDefault().Name,
            Formats.Contains(ending) ? ending : null);
        var chartJob = ParsedChartJob.Parse(options, settings.Limits, [.. files]);
        if (!chartJob.HasData)
        {
            await ProgressDisplay.WhileAsync("Fetching prices", FetchPricesAsync(chartJob, settings));
        }

        var chart = chartJob.Draw();
        await using var destination = FileArguments.Create(output);
        await destination.WriteAsync(chart.Bytes);
        if (parsed.GetValue(_json))
        {
            Output.Fields(json =>
            {
                json.WriteString("file", Path.GetFullPath(output));
                json.WriteString("content_type", chart.ContentType);
                json.WriteNumber("size", chart.Bytes.Length);
                json.WriteString("alt_text", chart.AltText);
                json.WriteArray("warnings", chart.Warnings, json.WriteStringValue);
            });
        }
        else
        {
            Output.Warnings(chart.Warnings);
        }

        return CommandLine.Success;
    }
}
