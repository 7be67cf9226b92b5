using Plotwire.Core.Configuration;
using Plotwire.Google.Tests.Deployed;
using Plotwire.Google.Tests.Emulators;
using Plotwire.Google.Tests.Network;

namespace Plotwire.Google.Tests.Bridge;

/// <summary>examples/node, with the real <c>plotwire serve</c> on the Pub/Sub emulator.</summary>
[Slow]
public sealed class NodeExampleTests
{
    private static readonly string Example = Checkout.PathOf("examples/node/publish.js");

    [Fact]
    public async Task It_publishes_verifies_and_saves_a_chart_without_looking_for_credentials()
    {
        var node = Programs.Require("node");
        Prerequisite.Require(
            Directory.Exists(Checkout.PathOf("examples/node/node_modules")),
            "Run `npm ci` in examples/node first.");
        using var folder = new TempFolder();
        var lookUps = 0;
        await using var metadata = new Loopback(http =>
        {
            Interlocked.Increment(ref lookUps);
            return http.Response.CompleteAsync();
        });
        var settings = new Dictionary<string, string>
        {
            ["PUBSUB_EMULATOR_HOST"] = (await SharedEmulators.PubSubAsync()).Authority,
            ["GOOGLE_CLOUD_PROJECT"] = GoogleProject.NewId(),
            ["PLOTWIRE_STORE_TIMEOUT"] = "40s",
            [Settings.AdminKeyName] = ApiClient.AdminKey,
            [Settings.WebhookSecretName] = Receiver.Secret,
        };
        await using var serve = await ServerProcess.StartAsync(port => new ChildProcess(
            "dotnet",
            [ChildProcess.BuiltAssembly("cli", "plotwire"), "serve", "--port", $"{port}"],
            settings,
            folder.Root));
        using var api = new ApiClient(serve.Url);
        await api.UploadAsync("SAMPLE.csv", await File.ReadAllTextAsync(Checkout.PathOf("examples/SAMPLE.csv")));
        await Eventually.TrueAsync(() => serve.Log.Contains($"project {settings["GOOGLE_CLOUD_PROJECT"]}"));

        // A search for credentials would find no file in this home, and go on to ask this metadata server.
        settings["HOME"] = folder.Root;
        settings["GCE_METADATA_HOST"] = settings["GCE_METADATA_IP"] = metadata.Url.Authority;
        var wrongSecret = new Dictionary<string, string>(settings) { [Settings.WebhookSecretName] = "whsec_b3RoZXI=" };
        await using var wrongSecretRun = new ChildProcess(node, [Example], wrongSecret, folder.Root);
        var runs = await Task.WhenAll(
            Programs.RunAsync(node, [Example], settings, folder.Root),
            Programs.RunAsync(node, [Example, "NONE"], settings, folder.Root));
        await Eventually.TrueAsync(() => wrongSecretRun.HasExited || wrongSecretRun.Errors.Contains("Refused"));

        runs[0].AssertExit(0);
        Assert.StartsWith("chart.png: Candlestick chart", runs[0].Output);
        Assert.Equal("PNG", (await File.ReadAllTextAsync(folder.PathOf("chart.png")))[1..4]);
        runs[1].AssertExit(1);
        Assert.Contains("dataset_not_found", runs[1].Errors);
        Assert.Contains("Refused a callback", wrongSecretRun.Errors);
        Assert.Equal(0, lookUps);
    }
}
