using System.Diagnostics;
using System.Text.Json;
using Plotwire.Data;

namespace Plotwire.Benchmarks.Reading;

/// <summary>The times of repeated reads in one process, and its peak resident memory after the first.</summary>
internal sealed record Measurement(double[] Seconds, long PeakBytes, string Outcome)
{
    /// <summary>The median of the reads after the first. Only the first read includes JIT compilation.</summary>
    public double Later =>
        Seconds.Length == 1 ? Seconds[0] : Seconds.Skip(1).Order().ElementAt((Seconds.Length - 1) / 2);
}

/// <summary>Runs each measurement in its own process, because peak memory is measured per process.</summary>
internal static class ReadBenchmark
{
    public const string ChildFlag = "--child";

    public static Measurement Plotwire(string task, string path, int repeats, int heapMegabytes = 0)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!, [ChildFlag, task, path, $"{repeats}"]);
        if (heapMegabytes > 0)
        {
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{heapMegabytes * 1024L * 1024:X}";
        }

        return Run(start);
    }

    public static Measurement Pandas(string path, int repeats) => Run(new ProcessStartInfo(
        Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3",
        [Path.Combine(AppContext.BaseDirectory, "read_with_pandas.py"), path, $"{repeats}"]));

    /// <summary>Runs in the child process: <c>read</c> a file, or also <c>store</c> it as Parquet.</summary>
    public static async Task MeasureAsync(string task, string path, int repeats)
    {
        var seconds = new double[repeats];
        var (peak, outcome) = (0L, "");
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            (seconds[repeat], outcome) = await ReadAsync(task, path);
            peak = peak > 0 ? peak : Process.GetCurrentProcess().PeakWorkingSet64;
        }

        Console.WriteLine(JsonSerializer.Serialize(new Measurement(seconds, peak, outcome)));
    }

    private static async Task<(double Seconds, string Outcome)> ReadAsync(string task, string path)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            // Ten million of these rows are slightly over the default size limit.
            var limits = new ReadOptions { MaxBytes = 600L * 1024 * 1024 };
            await using var file = File.OpenRead(path);
            var table = (await TableReader.ReadAsync(file, path, limits)).Table!;
            if (task == "store")
            {
                await using var stored = File.Create(path + ".parquet");
                await ParquetTable.WriteAsync(table, stored);
            }

            clock.Stop();
            var sum = 0.0;
            foreach (var close in PriceColumns.Find(table)!.Close.Values.Span)
            {
                sum += close;
            }

            return (clock.Elapsed.TotalSeconds, $"{table.RowCount:N0} rows, closes sum to {sum:N0}");
        }
        catch (TableException refusal)
        {
            return (clock.Elapsed.TotalSeconds, refusal.Message);
        }
    }

    private static Measurement Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        using var child = Process.Start(start)!;
        var output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode == 0
            ? JsonSerializer.Deserialize<Measurement>(output)!
            : throw new InvalidOperationException($"{start.FileName} ended with code {child.ExitCode}.");
    }
}
