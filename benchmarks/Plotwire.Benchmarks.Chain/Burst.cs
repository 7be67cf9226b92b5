using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Google.Tests.Network;

namespace Plotwire.Benchmarks;

/// <summary>Times jobs in the real <c>serve</c>, from submission to callback, against ScottPlot's drawing.</summary>
internal sealed class Burst(ReferenceJob job)
{
    private const int BurstJobs = 2_000;
    private const int IdleJobs = 300;
    private const int Submitters = 32;
    private const string Key = "benchmark";

    private static readonly HttpClient Http = new() { DefaultRequestHeaders = { Authorization = new("Bearer", Key) } };

    private readonly ConcurrentDictionary<int, TaskCompletionSource> _callbacks = [];
    private int _lastId;

    public static async Task RunAsync(ReferenceJob job, TempFolder folder)
    {
        var peer = await ScottPlotRateAsync();
        Console.WriteLine($"ScottPlot, drawing only, on two threads: {peer:F0} charts/s");

        var burst = new Burst(job);
        await using var receiver = new Loopback(burst.ReceiveAsync);
        var tool = ChildProcess.BuiltAssembly("cli", "plotwire");
        var settings = new Dictionary<string, string> { ["PLOTWIRE_ADMIN_KEY"] = Key };
        await using var serve = await ServerProcess.StartAsync(port =>
            new ChildProcess("dotnet", [tool, "serve", "--port", $"{port}"], settings, folder.Root));
        Http.BaseAddress = serve.Url;
        await using var prices = File.OpenRead(job.PricesPath);
        using var upload = await Http.PutAsync($"v1/uploads/{ReferenceJob.Symbol}.csv", new StreamContent(prices));
        upload.EnsureSuccessStatusCode();

        foreach (var name in new[] { "The first burst after a start", "A second burst" })
        {
            var rate = await burst.RateAsync(receiver.Url);
            Console.WriteLine($"{name}, {BurstJobs:N0} jobs: {rate:F0} jobs/s, {rate / peer:F1} times ScottPlot");
        }

        var latencies = new List<double>();
        while (latencies.Count < IdleJobs)
        {
            await Task.Delay(20);
            var started = Stopwatch.GetTimestamp();
            await await burst.SubmitAsync(receiver.Url);
            latencies.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        Console.WriteLine($"When idle: p50 {latencies.Percentile(50):F1} ms, p99 {latencies.Percentile(99):F1} ms");
    }

    private static async Task<double> ScottPlotRateAsync()
    {
        const string Project = "Plotwire.Benchmarks.ScottPlot";
        await using var peer =
            new ChildProcess("dotnet", [ChildProcess.BuiltAssembly($"benchmarks/{Project}", Project), "throughput"]);
        await peer.ExitAsync();
        return JsonElement.Parse(peer.Output).GetProperty("charts_per_second").GetDouble();
    }

    private async Task<double> RateAsync(Uri callbackUrl)
    {
        var started = Stopwatch.GetTimestamp();
        var callbacks = new Task[BurstJobs];
        await Parallel.ForAsync(
            0,
            BurstJobs,
            new ParallelOptions { MaxDegreeOfParallelism = Submitters },
            async (index, _) => callbacks[index] = await SubmitAsync(callbackUrl));
        await Task.WhenAll(callbacks);
        return BurstJobs / Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <returns>After the job is accepted, a task that completes when its callback arrives.</returns>
    private async Task<Task> SubmitAsync(Uri callbackUrl)
    {
        var id = Interlocked.Increment(ref _lastId);
        var callback = _callbacks[id] = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var answer = await Http.PostAsync("v1/charts", new StringContent(job.Json(id, callbackUrl.AbsoluteUri)));
        answer.EnsureSuccessStatusCode();
        return callback.Task.WaitAsync(Eventually.DefaultTimeout);
    }

    private async Task ReceiveAsync(HttpContext http)
    {
        using var body = await JsonDocument.ParseAsync(http.Request.Body);
        var callback = _callbacks[body.RootElement.GetProperty("job_id").GetInt32()];
        _ = body.RootElement.GetProperty("status").ValueEquals("completed")
            ? callback.TrySetResult()
            : callback.TrySetException(new InvalidOperationException($"A job failed: {body.RootElement}"));
    }
}
