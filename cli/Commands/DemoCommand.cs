using System.CommandLine;
using System.Net;
using System.Threading.Channels;
using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Cli.Client;
using Plotwire.Cli.Demo;
using Plotwire.Cli.Files;
using Plotwire.Cli.Server;
using Plotwire.Cli.Terminal;
using Plotwire.Core.Contract;
using Plotwire.Core.Functions;
using Plotwire.Functions.Api.Contract;
using Plotwire.Local;

namespace Plotwire.Cli.Commands;

internal sealed class DemoCommand : Command
{
    private const string SampleName = "SAMPLE.csv";

    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    private readonly Option<string?> _data = new("--data")
    {
        Description = "Prices of your own, in place of the sample.",
    };

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "Where the chart goes.",
        DefaultValueFactory = _ => "plotwire-demo.png",
    };

    private readonly Option<bool> _json = SharedOptions.Json();

    public DemoCommand()
        : base("demo", "Run an upload and a job, show each event, and save the chart here.\nExample: plotwire demo")
    {
        Add(_data);
        Add(_output);
        Add(_json);
        SetAction(async (parsed, _) =>
        {
            var state = Directory.CreateTempSubdirectory("plotwire-demo-");
            try
            {
                var (data, output) = (parsed.GetValue(_data), parsed.GetRequiredValue(_output));
                await RunAsync(state.FullName, data, output, parsed.GetValue(_json));
                return CommandLine.Success;
            }
            finally
            {
                state.Delete(recursive: true);
            }
        });
    }

    private static async Task RunAsync(string statePath, string? data, string output, bool asJson)
    {
        Action<string> print = asJson ? Output.Note : Output.Line;

        // The demo takes none of the user's settings: they might send it to a CDN or an emulator.
        await using var server = await LocalServer.StartAsync(
            statePath, new IPEndPoint(IPAddress.Loopback, 0), name => name == "PLOTWIRE_LOG_LEVEL" ? "warning" : null);
        await using var application = await DemoApplication.StartAsync();
        using var api = new ApiClient(new Uri(server.Url), server.State.ReadOrMakeSecrets().AdminKey);
        var events = Channel.CreateUnbounded<string>();
        server.Services.GetRequiredService<LocalFunctions>().Delivered +=
            (function, cloudEvent, delivery, time) =>
                events.Writer.TryWrite(Describe(function, cloudEvent, delivery, time));
        async Task ShowNextEventAsync() => print(await events.Reader.ReadAsync().AsTask().WaitAsync(Timeout));

        var file = data is null ? SampleName : Path.GetFileName(data);
        var label = data is null ? ": prices generated from a seed, not real ones" : "";
        print($"1. The application uploads {file}{label}.");
        using HttpContent content = data is null
            ? new ByteArrayContent(SamplePrices.Csv())
            : new StreamContent(FileArguments.Open(data));
        await api.SendAsync<ReceiptResponse>(HttpMethod.Put, ApiClient.PathOf("uploads", file), content);
        await ShowNextEventAsync();
        var receipt = await api.WaitForReceiptAsync(ApiClient.PathOf("uploads", file), Timeout);
        var dataset = receipt.Dataset
            ?? throw new CommandException(receipt.ErrorMessage ?? $"{file} holds no table.");
        print($"   Dataset {dataset} has {receipt.Rows} rows.");

        print("2. It submits a job, and goes on with its own work.");
        var job = PlainJson.Object(json => WriteJob(json, dataset, application.CallbackUrl, isSample: data is null));
        await api.PostAsync<JobStatusResponse>("v1/charts", job);
        await ShowNextEventAsync();
        await ShowNextEventAsync();

        var (callback, webhookId) = await application.Callback.WaitAsync(Timeout);
        print($"3. It is called back, signed, as {webhookId}{(asJson ? '.' : ':')}");
        if (!asJson)
        {
            Output.Json(callback);
        }

        await api.DownloadAsync(callback.ChartUrl ?? throw new CommandException("The job failed."), output);
        print($"4. The chart is in {Path.GetFullPath(output)}");
        if (asJson)
        {
            Output.Fields(json =>
            {
                json.WriteString("file", Path.GetFullPath(output));
                callback.WriteFields(json);
            });
        }
    }

    private static string Describe(string function, CloudEvent cloudEvent, EventDelivery delivery, TimeSpan time) =>
        FormattableString.Invariant(
            $"   {cloudEvent.Type} on {cloudEvent.Source!.OriginalString.Split('/')[^1]} -> {function}: ")
        + FormattableString.Invariant($"{PlainJson.NameOf(delivery.Status)} in {time.TotalMilliseconds:F0} ms, cold");

    private static void WriteJob(Utf8JsonWriter json, string dataset, string callbackUrl, bool isSample)
    {
        json.WriteNumber("job_id", 42);
        json.WriteString("callback_url", callbackUrl);
        json.WriteString("chart_type", "financial_candlestick");
        json.WriteIfPresent("title", isSample ? "Sample prices, generated from a seed" : null);
        json.WriteStartObject("data_source_params");
        json.WriteString("symbol", dataset);
        json.WriteIfPresent("start_date", isSample ? "2025-04-01" : null);
        json.WriteEndObject();
    }
}
