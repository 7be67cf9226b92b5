using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Plotwire.Benchmarks;

/// <summary>
/// Another renderer, run as a program that prints a <see cref="Timing"/> for each case that it draws.
/// </summary>
internal sealed record OtherRenderer(string Name, string Folder, params string[][] Commands)
{
    public static OtherRenderer[] All(string bars) =>
    [
        new("ScottPlot", "Plotwire.Benchmarks.ScottPlot", ["dotnet", "run", "-c", "Release", "--", "cases", bars]),
        new("ECharts", "echarts", ["npm", "install", "--no-audit", "--no-fund"], ["node", "cases.mjs", bars]),
        new(
            "mplfinance",
            "mplfinance",
            [[Environment.GetEnvironmentVariable("PYTHON") ?? "python3", "cases.py", bars]]),
    ];

    /// <summary>The peer's timings, or none if it cannot run here.</summary>
    public List<Timing> Measure()
    {
        var output = "";
        foreach (var command in Commands)
        {
            if (!TryRun(command, out output))
            {
                Console.Error.WriteLine($"{Name} is left out, because it could not run:\n{output.Trim()}");
                return [];
            }
        }

        var lines = output.Split('\n').Where(line => line.StartsWith('{'));
        return [.. lines.Select(line => JsonSerializer.Deserialize<Timing>(line, Timing.Json)!)];
    }

    private static string Benchmarks([CallerFilePath] string thisFile = "") => Path.Combine(thisFile, "..", "..");

    private bool TryRun(string[] command, out string output)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(command[0], command[1..])
            {
                WorkingDirectory = Path.GetFullPath(Path.Combine(Benchmarks(), Folder)),
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            var errors = process.StandardError.ReadToEndAsync();
            output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            output += process.ExitCode == 0 ? "" : errors.Result;
            return process.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            output = $"{command[0]} is not installed.";
            return false;
        }
    }
}
