using System.Text.Json;
using Plotwire.Cli.Server;
using Plotwire.Core.Configuration;

namespace Plotwire.Tests.Hosting;

public sealed class ExecutableTests
{
    [Fact]
    public void The_topology_the_projects_and_serve_have_the_same_functions()
    {
        var listed = Topology.Functions.Select(function => function.Name).Order();
        var projects = Directory.GetFiles(Checkout.PathOf("functions"), "*.csproj", SearchOption.AllDirectories);

        Assert.Equal(listed, projects.Select(Path.GetFileNameWithoutExtension).Order());
        Assert.Equal(listed, LocalServer.EventFunctions.Select(function => function.Info.Name).Append("Api").Order());
    }

    [Theory]
    [InlineData("Api", true, true)]
    [InlineData("RenderChart", true, true)]
    [InlineData("ParseUpload", false, true)]
    [InlineData("SyncModel", false, true)]
    [InlineData("NotifyCaller", false, false)]
    [InlineData("RetryDeadLetter", false, false)]
    [InlineData("SendNotification", true, true)]
    [InlineData("NotifyBuild", false, false)]
    [InlineData("RunProbes", false, false)]
    [InlineData("EvaluateAlarms", false, true)]
    public void A_function_depends_only_on_the_libraries_that_it_needs(string function, bool draws, bool readsTables)
    {
        var manifest = Path.ChangeExtension(ChildProcess.BuiltAssembly($"functions/{function}", function), "deps.json");
        var libraries = JsonElement.Parse(File.ReadAllBytes(manifest)).GetProperty("libraries").EnumerateObject()
            .Select(library => library.Name.Split('/')[0]).ToList();

        Assert.Equal((draws, readsTables), (libraries.Contains("SkiaSharp"), libraries.Contains("Parquet.Net")));
        Assert.DoesNotContain(libraries, library => library.Contains("sqlite", StringComparison.OrdinalIgnoreCase));
        Assert.Equal([function], libraries.Intersect(Topology.Functions.Select(other => other.Name)));
    }

    [Theory]
    [InlineData("FUNCTION_TARGET", "RenderChart", "holds NotifyCaller, not 'RenderChart'")]
    [InlineData("PORT", "eighty", "PORT: 'eighty'")]
    [InlineData("PLOTWIRE_WEBHOOK_SECRET", "whsec_hush!", "must be base64")]
    public async Task A_misconfigured_function_prints_the_error_and_exits(string name, string value, string message)
    {
        await using var function = new ChildProcess(
            "dotnet",
            [ChildProcess.BuiltAssembly("functions/NotifyCaller", "NotifyCaller")],
            new Dictionary<string, string> { ["PLOTWIRE_HOST"] = "127.0.0.1", [name] = value });

        Assert.Equal(1, await function.ExitAsync());
        Assert.Contains(message, function.Errors);
        Assert.DoesNotContain("hush", function.Errors);
    }
}
