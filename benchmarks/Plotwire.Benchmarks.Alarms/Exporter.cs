using System.Diagnostics;
using Plotwire.Google.Tests.Network;

namespace Plotwire.Benchmarks;

/// <summary>
/// For comparison: Prometheus' blackbox_exporter probes all targets at once. It stores no results and has no alarms.
/// </summary>
internal static class Exporter
{
    private const string Program = "/usr/bin/prometheus-blackbox-exporter";
    private const string Modules = "modules: {http_2xx: {prober: http, timeout: 5s}}";

    public static async Task MeasureAsync(Targets targets)
    {
        if (!File.Exists(Program))
        {
            Console.WriteLine($"blackbox_exporter is left out: there is no {Program}.");
            return;
        }

        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder.PathOf("blackbox.yml"), Modules);
        await using var exporter = await ServerProcess.StartAsync(port => new ChildProcess(
            Program, [$"--config.file={folder.PathOf("blackbox.yml")}", $"--web.listen-address=127.0.0.1:{port}"]));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = exporter.Url };

        targets.AreHanging = true;
        var started = Stopwatch.GetTimestamp();
        var answers = await Task.WhenAll(Enumerable.Range(0, Targets.Count).Select(index =>
            http.GetStringAsync($"probe?module=http_2xx&target={targets.UrlOf(index)}")));
        var down = answers.Count(answer => answer.Contains("\nprobe_success 0"));
        Console.WriteLine(
            $"blackbox_exporter, only probing: {Stopwatch.GetElapsedTime(started).TotalSeconds:F1} s, {down} down");
    }
}
