using System.Diagnostics;
using System.Net.Http.Json;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core;
using Plotwire.Core.Configuration;
using Plotwire.Core.Ports;
using Plotwire.Data;
using Plotwire.Datasets;
using Plotwire.Google;
using Plotwire.Google.Tests.Emulators;
using Plotwire.Google.Tests.Network;
using Plotwire.Google.Tests.StandIn;

namespace Plotwire.Benchmarks;

/// <summary>RenderChart as it is deployed, on the Firestore emulator and the stand-in for Cloud Storage.</summary>
internal sealed class DeployedRenderChart : IAsyncDisposable
{
    private const string Project = "benchmark";
    private const int ColdStarts = 9;
    private const int MemoryCharts = 10_000;
    private const int Concurrency = 32;

    private static readonly HttpClient Http = new();

    private readonly StorageStandIn _storage = new(Project);
    private readonly ServerProcess _firestore;
    private readonly ReferenceJob _job;
    private readonly string _program;
    private readonly Dictionary<string, string> _settings;
    private int _lastId;

    private DeployedRenderChart(ReferenceJob job, string program, ServerProcess firestore)
    {
        (_job, _program, _firestore) = (job, program, firestore);
        _settings = new Dictionary<string, string>
        {
            ["GOOGLE_CLOUD_PROJECT"] = Project,
            ["FIRESTORE_EMULATOR_HOST"] = firestore.Url.Authority,
            ["STORAGE_EMULATOR_HOST"] = $"http://{_storage.Url.Authority}",
            ["PLOTWIRE_HOST"] = "127.0.0.1",
            ["PLOTWIRE_STORE_TIMEOUT"] = "60s",
        };
    }

    public static async Task MeasureColdStartAsync(ReferenceJob job, TempFolder folder)
    {
        await using var function = await PrepareAsync(job, folder);
        var (own, peer) = (new List<double>(), new List<double?>());

        // These first runs warm up the emulator and the disk cache, for both programs.
        await function.RunAsync(charts: 100, _ => { });
        await MplfinanceAsync(job);
        while (own.Count < ColdStarts)
        {
            var started = Stopwatch.GetTimestamp();
            function._storage[Bucket.Charts].OnFinalize = _ =>
            {
                own.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
                return Task.CompletedTask;
            };
            await function.RunAsync(charts: 1, _ => { });
            peer.Add(await MplfinanceAsync(job));
        }

        Console.WriteLine($"RenderChart, from launch to its first stored chart: {own.Percentile(50):F0} ms");
        Console.WriteLine(peer.OfType<double>().ToList() is { Count: > 0 } times
            ? $"Python, from launch to mplfinance's first chart: {times.Percentile(50):F0} ms"
            : "mplfinance is left out: Python cannot import it.");
    }

    public static async Task MeasureMemoryAsync(ReferenceJob job, TempFolder folder)
    {
        await using var function = await PrepareAsync(job, folder);
        var drawn = 0;
        await function.RunAsync(MemoryCharts, id =>
        {
            if (Interlocked.Increment(ref drawn) is var count && count % (MemoryCharts / 10) == 0)
            {
                using var process = Process.GetProcessById(id);
                var (now, peak) = (process.WorkingSet64 >> 20, process.PeakWorkingSet64 >> 20);
                Console.WriteLine($"{count,6:N0} charts: {now} MB resident, peak {peak} MB");
            }
        });
    }

    public async ValueTask DisposeAsync()
    {
        await _storage.DisposeAsync();
        await _firestore.DisposeAsync();
    }

    private static async Task<DeployedRenderChart> PrepareAsync(ReferenceJob job, TempFolder folder)
    {
        // PUBLISHED names a folder that holds an earlier publish, to save making another.
        var output = Environment.GetEnvironmentVariable("PUBLISHED") ?? await PublishAsync(folder);
        var function =
            new DeployedRenderChart(job, Path.Combine(output, "RenderChart.dll"), await Emulator.StartFirestoreAsync());

        var settings = new Settings(function._settings.GetValueOrDefault);
        var services = new ServiceCollection().AddLogging().AddCore(settings).AddDatasets();
        GoogleBackend.Add(services, settings);
        await using var provider = services.BuildServiceProvider();
        await using var prices = File.OpenRead(job.PricesPath);
        var table = (await TableReader.ReadAsync(prices, job.PricesPath)).Table!;
        var upload = new DatasetUpload(
            "default", ReferenceJob.Symbol, table, new("prices.csv", DateTimeOffset.UtcNow, 1), false);
        await provider.GetRequiredService<DatasetStore>().SaveAsync(upload, default);
        return function;
    }

    private static async Task<string> PublishAsync(TempFolder folder)
    {
        var (project, output) = (Checkout.PathOf("functions/RenderChart"), folder.PathOf("published"));
        await using var publish = new ChildProcess(
            "dotnet",
            ["publish", project, "-o", output, "--artifacts-path", folder.PathOf("build")],
            new Dictionary<string, string> { ["GOOGLE_BUILDABLE"] = "RenderChart" });
        await Eventually.TrueAsync(() => publish.HasExited, TimeSpan.FromMinutes(15));
        return await publish.ExitAsync() == 0 ? output : throw new InvalidOperationException(publish.Output);
    }

    private static async Task<double?> MplfinanceAsync(ReferenceJob job)
    {
        var started = Stopwatch.GetTimestamp();
        await using var python = new ChildProcess(
            Environment.GetEnvironmentVariable("PYTHON") ?? "python3",
            [Checkout.PathOf("benchmarks/mplfinance/cases.py"), job.PricesPath, "--once"]);
        return await python.ExitAsync() == 0 ? Stopwatch.GetElapsedTime(started).TotalMilliseconds : null;
    }

    /// <summary>
    /// Launches the function, has it draw, and calls back with its process ID after each chart is stored.
    /// </summary>
    private async Task RunAsync(int charts, Action<int> stored)
    {
        var port = ServerProcess.FreePort();
        await using var process =
            new ChildProcess("dotnet", [_program], new Dictionary<string, string>(_settings) { ["PORT"] = $"{port}" });
        await Parallel.ForAsync(0, charts, new ParallelOptions { MaxDegreeOfParallelism = Concurrency }, async (_, _) =>
        {
            await PushAsync(port, process);
            stored(process.Id);
        });

        // A job that fails is acknowledged too.
        await Eventually.TrueAsync(() => process.Output.Split("job_drawn").Length > charts);
    }

    private async Task PushAsync(int port, ChildProcess process)
    {
        var id = Interlocked.Increment(ref _lastId);
        var push = new { message = new { messageId = $"{id}", data = Encoding.UTF8.GetBytes(_job.Json(id)) } };
        while (true)
        {
            try
            {
                using var answer = await Http.PostAsJsonAsync($"http://127.0.0.1:{port}/", push);
                if (answer.IsSuccessStatusCode)
                {
                    return;
                }

                throw new InvalidOperationException(await answer.Content.ReadAsStringAsync());
            }
            catch (HttpRequestException) when (!process.HasExited)
            {
                await Task.Delay(10);
            }
        }
    }
}
