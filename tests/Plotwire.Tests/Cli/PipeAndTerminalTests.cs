using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Plotwire.Tests.Cli;

public sealed class PipeAndTerminalTests
{
    private const string Receipt =
        """{"file": "a.csv", "status": "processed", "workspace": "default", "generation": "1", "size": 1}""";

    [Fact]
    public async Task A_rate_limited_upload_waits_and_is_resent_in_full_even_from_a_pipe()
    {
        var calls = new ConcurrentQueue<(string Body, long Time)>();
        await using var api = new Loopback(async http =>
        {
            calls.Enqueue((await new StreamReader(http.Request.Body).ReadToEndAsync(), Stopwatch.GetTimestamp()));
            http.Response.StatusCode = calls.Count == 1 ? 429 : 202;
            http.Response.Headers.RetryAfter = "2";
            await http.Response.WriteAsync(Receipt);
        });
        using var tool = new CliRunner($"URL={api.Url}");

        var run = (await tool.PipeAsync(Samples.Prices, "upload", "-", "--name", "a.csv", "--no-wait")).Expect(0);

        Assert.Equal([Samples.Prices, Samples.Prices], calls.Select(call => call.Body));
        Assert.True(Stopwatch.GetElapsedTime(calls.First().Time, calls.Last().Time).TotalSeconds > 1.9);
        Assert.Equal(new CliResult(0, "a.csv is processed.\n", "Api is limiting our requests. Waiting 2 s.\n"), run);
    }

    [Fact]
    public async Task A_Retry_After_of_more_than_five_minutes_is_reported_and_not_waited_for()
    {
        await using var server = await Server.StartAsync("RATE_LIMIT=1/1h");
        using var tool = new CliRunner($"URL={server.Api.Url}");
        (await server.Api.GetAsync("/v1/charts")).Expect(200);

        Assert.Matches(@"\(rate_limited\) Try again in 3,\d{3} s", (await tool.RunAsync("status")).Expect(1).Errors);
    }

    [Fact]
    public async Task Long_work_shows_a_bar_on_a_terminal()
    {
        // The script program runs a command in a pseudo-terminal.
        var script = Programs.Require("script");
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Other systems' script takes other arguments.");
        var seen = new TaskCompletionSource();
        await using var api = new Loopback(async http =>
        {
            await seen.Task;
            await http.Response.WriteAsync(Receipt);
        });
        using var tool = new CliRunner($"URL={api.Url}");
        tool.Settings["TERM"] = "xterm";
        tool.Folder.Write("[red]a.csv", Samples.Prices);
        var upload =
            $"stty cols 100 rows 30; dotnet '{ChildProcess.BuiltAssembly("cli", "plotwire")}' upload '[red]a.csv'";

        await using var terminal =
            new ChildProcess(script, ["-qec", upload, "/dev/null"], tool.Settings, tool.Folder.Root);
        await Eventually.TrueAsync(() => terminal.HasExited || terminal.Output.Contains("Uploading [red]a.csv"));
        seen.SetResult();

        Assert.Equal(0, await terminal.ExitAsync());
        Assert.Matches(@"(?s)Uploading.*\e\[\?25h.*a.csv is processed", terminal.Output);
    }

    [Theory]
    [InlineData("day,sales\n1,5\n2,7\n", "sales")]
    [InlineData("""[{"day": 1, "visits": 5}, {"day": 2, "visits": 7}]""", "visits")]
    [InlineData("""  {"title": "Piped", "data": {"y": [1, 2]}}""", "Piped")]
    public async Task Render_reads_data_or_a_job_from_a_pipe_and_reports_in_json(string input, string word)
    {
        using var tool = new CliRunner();

        var run = (await tool.PipeAsync(input, "render", "-", "-o", "a.svg", "--json")).Expect(0);

        var report = JsonElement.Parse(run.Output);
        Assert.Contains(word, report.Field("alt_text"));
        Assert.Equal($"{new FileInfo(report.Field("file")).Length}", report.Field("size"));
    }

    [Fact]
    public async Task With_json_standard_output_is_one_value_and_nothing_else()
    {
        await using var server = await Server.StartAsync();
        using var tool = new CliRunner($"URL={server.Api.Url}");
        var key = (await server.Api.PostAsync("/v1/keys"))["id"];
        await server.Api.PostAsync(
            "/v1/channels", $$"""{"name": "a", "type": "slack", "url": "{{server.Receiver.Url}}"}""");

        var runs = await Task.WhenAll(
            tool.RunAsync("demo", "--json"),
            tool.RunAsync("keys", "revoke", key, "--json"),
            tool.RunAsync("channels", "delete", "a", "--json"));

        var values = Array.ConvertAll(runs, run => JsonElement.Parse(run.Expect(0).Output));
        Assert.Equal((1200, 675), Samples.SizeOf(await File.ReadAllBytesAsync(values[0].Field("file"))));
        Assert.NotEmpty(values[1].Field("revoked_at"));
        Assert.Equal(("a", "True"), (values[2].Field("name"), values[2].Field("deleted")));
    }
}
