using System.Text.Json;

namespace Plotwire.Tests.Cli;

public sealed class ClientCommandTests
{
    [Fact]
    public async Task Without_settings_client_commands_find_the_server_that_runs_in_their_folder()
    {
        using var tool = new CliRunner();
        tool.Folder.Write("ACME.csv", Samples.Prices);
        tool.Folder.Write("job.json", Samples.PriceJob("a/b", "ACME"));
        await using var serve = (await tool.ServeAsync()).Process;

        var upload = (await tool.RunAsync("upload", "ACME.csv")).Expect(0);
        var submit = (await tool.RunAsync("submit", "job.json", "--wait", "-o", "chart.png")).Expect(0);
        var status = (await tool.RunAsync("status", "a/b", "--json")).Expect(0);
        var datasets = (await tool.RunAsync("datasets")).Expect(0);

        Assert.Contains("dataset: ACME", upload.Output);
        Assert.Contains(JsonElement.Parse(status.Output).Field("chart_url"), submit.Output);
        Assert.Equal((320, 200), Samples.SizeOf(await File.ReadAllBytesAsync(tool.Folder.PathOf("chart.png"))));
        Assert.Matches(@"ACME +\d+ +ACME.csv", datasets.Output);
        Assert.Matches("NAME +ROWS +FILE +UPDATED_AT +MODEL", datasets.Output);
        Assert.DoesNotMatch("pw_admin|whsec_", serve.Output + serve.Errors);
    }

    [Fact]
    public async Task Keys_are_created_listed_and_revoked()
    {
        using var tool = new CliRunner();
        await using var serve = (await tool.ServeAsync()).Process;

        var key = (await tool.RunAsync("keys", "create", "--workspace", "shop", "--name", "web\u001b[2J"))
            .Expect(0)
            .Output.Trim();
        (await tool.RunAsync("status", "--key", key)).Expect(0);
        (await tool.RunAsync("keys", "revoke", key)).Expect(0);

        Assert.Contains("unauthorized", (await tool.RunAsync("status", "--key", key)).Expect(1).Errors);
        Assert.Matches(
            $@"{key.Split('_')[1]} +shop +web\uFFFD\[2J +\S+Z +\S+Z", (await tool.RunAsync("keys", "list")).Output);
    }

    [Fact]
    public async Task A_second_serve_on_the_same_state_or_port_is_refused_and_a_restart_keeps_the_secrets()
    {
        using var tool = new CliRunner();
        string Secrets() => JsonElement.Parse(File.ReadAllText(tool.Folder.PathOf(".plotwire/server.json"))) is var file
            ? file.Field("admin_key") + file.Field("webhook_secret")
            : "";
        var (first, api) = await tool.ServeAsync();
        var secrets = Secrets();
        await using (first)
        {
            var sameState = (await tool.RunAsync("serve", "--port", "0")).Expect(1);
            var samePort =
                (await tool.RunAsync("serve", "--state", "other", "--port", $"{new Uri(api.Url).Port}")).Expect(1);

            Assert.Contains($"Another `plotwire serve` at {api.Url} is already using", sameState.Errors);
            Assert.Contains("Choose another --port", samePort.Errors);
            (await api.GetAsync("/healthz")).Expect(200);
        }

        await using var second = (await tool.ServeAsync()).Process;
        Assert.Equal(secrets, Secrets());
    }

    [Fact]
    public async Task Dead_letters_are_listed_shown_replayed_and_discarded()
    {
        await using var server = await Server.StartAsync("RETRY_SCHEDULE=1h");
        using var tool = new CliRunner($"URL={server.Api.Url}");
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(500);
        await Task.WhenAll(
            Enumerable.Range(0, 3).Select(id => server.Api.SubmitAsync(Samples.Job(id, server.Receiver.Url))));
        await server.PublishAsync("chart-jobs", "broken");
        await server.Api.DeadLettersAsync("", count: 4);
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(200);

        var parked =
            JsonElement.Parse((await tool.RunAsync("dead-letters", "list", "--status", "parked", "--json")).Output);
        var id = Assert.Single(parked.EnumerateArray()).Field("id");
        Assert.Equal(
            "broken", JsonElement.Parse((await tool.RunAsync("dead-letters", "show", id)).Output).Field("payload"));
        (await tool.RunAsync("dead-letters", "discard")).Expect(2);
        Assert.Contains("4 to discard", (await tool.RunAsync("dead-letters", "discard", "--all", "--dry-run")).Errors);
        (await tool.RunAsync("dead-letters", "discard", id)).Expect(0);
        (await tool.RunAsync("dead-letters", "replay", "--function", "NotifyCaller", "--newer-than", "1h")).Expect(0);

        await server.Api.DeadLettersAsync("state=replayed", count: 3);
        Assert.Equal(id, Assert.Single(await server.Api.DeadLettersAsync("state=discarded")).Field("id"));
    }
}
