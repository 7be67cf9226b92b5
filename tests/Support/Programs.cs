using System.Diagnostics.CodeAnalysis;

namespace Plotwire.Testing;

/// <summary>Finds and runs the programs that tests need in addition to .NET.</summary>
internal static class Programs
{
    // This is long enough for a clean build on a busy machine.
    private static readonly TimeSpan RunTimeout = TimeSpan.FromMinutes(20);

    public static string SearchPath { get; } = Environment.GetEnvironmentVariable("PATH") ?? "";

    /// <summary>The program's path. If the program is missing, the test is skipped, or fails in CI.</summary>
    public static string Require(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs a Unix shell, such as WSL's.");
        var path = SearchPath.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Prerequisite.Require(path is not null, $"This needs {name} on PATH.");
        return path!;
    }

    public static async Task<ProcessResult> RunAsync(
        string program,
        IEnumerable<string> arguments,
        Dictionary<string, string>? settings = null,
        string? folder = null,
        string input = "")
    {
        await using var process = new ChildProcess(program, arguments, settings, folder);
        await process.Input.WriteAsync(input);
        process.Input.Close();
        await Eventually.TrueAsync(() => process.HasExited, RunTimeout);
        return new ProcessResult(await process.ExitAsync(), process.Output, process.Errors);
    }
}

[SuppressMessage("Performance", "CA1852", Justification = "The deployment tests derive from this record.")]
internal record ProcessResult(int ExitCode, string Output, string Errors)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public void AssertExit(int expected) =>
        Assert.True(ExitCode == expected, $"Expected exit code {expected}, not {ExitCode}:\n{Output}\n{Errors}");
}
