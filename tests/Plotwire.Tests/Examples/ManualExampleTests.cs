using System.Text.Json;
using System.Text.RegularExpressions;

namespace Plotwire.Tests.Examples;

/// <summary>Runs the example at the top of each page of the manual, and its signature check, as printed.</summary>
[Slow]
public sealed partial class ManualExampleTests
{
    private const string DefaultUrl = "http://127.0.0.1:8080";

    // This allows a title, at most two sentences, and the blank lines around them.
    private const int MaxLinesBeforeExample = 6;

    private const string CallSnippet = """
        import json, sys
        print(is_signed(json.loads(sys.argv[1]), sys.stdin.buffer.read()))
        """;

    /// <summary>The parts of the checkout that an example may read.</summary>
    private static readonly string[] LinkedPaths = ["examples", "docs", "functions", "deploy", "deploy.sh"];

    public static TheoryData<string> Pages =>
        [.. Directory.GetFiles(Checkout.PathOf("docs"), "*.md").Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task A_page_starts_with_an_example_that_runs(string page)
    {
        var example = BlocksOf($"docs/{page}").FirstOrDefault();

        Assert.True(
            example is { Language: "sh", LinesBefore: <= MaxLinesBeforeExample },
            $"{page} must have an sh block within {MaxLinesBeforeExample} lines of its top.");
        Assert.DoesNotMatch(LeavesThisMachine(), example.Code);
        (await RunAfterReadmeSetupAsync(example.Code)).AssertExit(0);
    }

    [Fact]
    public async Task The_readme_job_is_accepted()
    {
        var example = BlocksOf("README.md").Single(block => block.Code.Contains("/v1/charts"));

        var run = await RunAfterReadmeSetupAsync(example.Code);

        run.AssertExit(0);
        Assert.Contains("Job 42 is ", run.Output);
    }

    [Fact]
    public async Task The_signature_snippet_accepts_a_real_callback_and_refuses_a_changed_body_or_another_secret()
    {
        var callback = await ReceiveCallbackAsync(Receiver.Secret);
        var changedBody = callback.Text.Replace("completed", "failed");

        Assert.True(await SnippetAcceptsAsync(callback, callback.Text, Receiver.Secret));
        Assert.False(await SnippetAcceptsAsync(callback, changedBody, Receiver.Secret));
        Assert.False(await SnippetAcceptsAsync(callback, callback.Text, SecretOf("another secret, equally long"u8)));
    }

    [Fact]
    public async Task The_signature_snippet_accepts_either_secret_during_a_rotation()
    {
        var newSecret = SecretOf("the secret that replaces the old one"u8);

        var callback = await ReceiveCallbackAsync($"{newSecret},{Receiver.Secret}");

        Assert.True(await SnippetAcceptsAsync(callback, callback.Text, newSecret));
        Assert.True(await SnippetAcceptsAsync(callback, callback.Text, Receiver.Secret));
    }

    /// <summary>Starts <c>serve</c> in a new folder, and runs the README's setup and then the script there.</summary>
    private static async Task<ProcessResult> RunAfterReadmeSetupAsync(string script)
    {
        var bash = Programs.Require("bash");
        Programs.Require("curl");
        Programs.Require("jq");

        using var tool = new CliRunner();
        foreach (var path in LinkedPaths)
        {
            File.CreateSymbolicLink(tool.Folder.PathOf(path), Checkout.PathOf(path));
        }

        var settings = new Dictionary<string, string>
        {
            ["PATH"] = $"{await WriteShimAsync(tool.Folder)}{Path.PathSeparator}{Programs.SearchPath}",
            ["no_proxy"] = "127.0.0.1",
        };
        var (process, api) = await tool.ServeAsync();
        await using var serve = process;
        var setup = BlocksOf("README.md").Single(block => block.Code.Contains("export PLOTWIRE_URL=")).Code;
        string[] arguments = ["-euo", "pipefail", "-c", (setup + script).Replace(DefaultUrl, api.Url)];

        await using var shell = new ChildProcess(bash, arguments, settings, tool.Folder.Root);
        shell.Input.Close();
        return new ProcessResult(await shell.ExitAsync(), shell.Output, shell.Errors);
    }

    /// <returns>A folder whose <c>plotwire</c> command runs the built tool.</returns>
    private static async Task<string> WriteShimAsync(TempFolder folder)
    {
        var assembly = ChildProcess.BuiltAssembly("cli", "plotwire");
        var shim = folder.Write("bin/plotwire", $"#!/bin/sh\nexec dotnet '{assembly}' \"$@\"\n");
        (await Programs.RunAsync("chmod", ["+x", shim])).AssertExit(0);
        return folder.PathOf("bin");
    }

    private static async Task<Callback> ReceiveCallbackAsync(string secrets)
    {
        await using var server = await Server.StartAsync($"WEBHOOK_SECRET={secrets}");
        await server.Api.SubmitAsync($$"""
            {"job_id": "signed", "callback_url": "{{server.Receiver.Url}}", "data": {"y": [1, 2]}, "title": "Größe"}
            """);
        return await server.Receiver.AcceptedAsync("signed");
    }

    private static async Task<bool> SnippetAcceptsAsync(Callback callback, string body, string secret)
    {
        var snippet = BlocksOf("docs/jobs.md").Single(block => block.Language == "python").Code;
        var headers = callback.Headers.ToDictionary(header => header.Key, header => header.Value.ToString());

        var run = await Programs.RunAsync(
            Programs.Require("python3"),
            ["-c", snippet + CallSnippet, JsonSerializer.Serialize(headers)],
            new() { ["PLOTWIRE_WEBHOOK_SECRET"] = secret },
            input: body);

        run.AssertExit(0);
        return bool.Parse(run.Output);
    }

    private static string SecretOf(ReadOnlySpan<byte> bytes) => $"whsec_{Convert.ToBase64String(bytes)}";

    private static IEnumerable<CodeBlock> BlocksOf(string page)
    {
        var text = File.ReadAllText(Checkout.PathOf(page));
        return FencedBlock().Matches(text).Select(match => new CodeBlock(
            match.Groups["language"].Value, match.Groups["code"].Value, text.AsSpan(0, match.Index).Count('\n')));
    }

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<code>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    /// <summary>A URL that is not on loopback, a cloud tool, or a deployment that is not a dry run.</summary>
    [GeneratedRegex(@"://(?!127\.0\.0\.1[:/])|\b(gcloud|terraform) |deploy\.sh (?!.*--dry-run)")]
    private static partial Regex LeavesThisMachine();

    private sealed record CodeBlock(string Language, string Code, int LinesBefore);
}
