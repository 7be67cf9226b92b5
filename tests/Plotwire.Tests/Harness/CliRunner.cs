using System.Text.RegularExpressions;

namespace Plotwire.Tests.Harness;

/// <summary>The plotwire tool, run as its own process in a folder of its own.</summary>
internal sealed partial class CliRunner(params string[] settings) : IDisposable
{
    private static readonly string Assembly = ChildProcess.BuiltAssembly("cli", "plotwire");

    public TempFolder Folder { get; } = new();

    public Dictionary<string, string> Settings { get; } = settings.Length == 0 ? [] : Server.SettingsFrom(settings);

    public Task<CliResult> RunAsync(params string[] arguments) => PipeAsync("", arguments);

    public async Task<CliResult> PipeAsync(string input, params string[] arguments)
    {
        await using var process = new ChildProcess("dotnet", [Assembly, .. arguments], Settings, Folder.Root);
        await process.Input.WriteAsync(input);
        process.Input.Close();
        return new CliResult(await process.ExitAsync(), process.Output, process.Errors);
    }

    /// <summary>Runs any <paramref name="shell"/> commands, starts <c>serve</c>, and waits until it listens.</summary>
    public async Task<(ChildProcess Process, Client Api)> ServeAsync(int port = 0, string shell = "true")
    {
        string[] serve = ["dotnet", Assembly, "serve", "--port", $"{port}"];
        var process = OperatingSystem.IsWindows()
            ? new ChildProcess(serve[0], serve[1..], Settings, Folder.Root)
            : new ChildProcess("sh", ["-c", $"{shell}; exec \"$@\"", "sh", .. serve], Settings, Folder.Root);
        await Eventually.TrueAsync(() => process.HasExited || Listening().IsMatch(process.Errors));
        return (process, new Client(Listening().Match(process.Errors).Groups[1].Value, Server.AdminKey));
    }

    public void Dispose() => Folder.Dispose();

    [GeneratedRegex(@"listening on (\S+)")]
    private static partial Regex Listening();
}

internal sealed record CliResult(int ExitCode, string Output, string Errors)
{
    public CliResult Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Expected exit code {exitCode}, but got {this}");
        return this;
    }
}
