using Plotwire.Core.Configuration;
using Plotwire.Core.Egress;
using Plotwire.Core.Naming;
using Plotwire.Local.Sqlite;

namespace Plotwire.Tests.Jobs;

public sealed class WebhookSecretTests
{
    private const string Route = "/v1/webhook-secret";

    [Fact]
    public async Task A_workspace_with_its_own_secret_is_signed_with_no_other_and_the_rest_keep_the_shared_one()
    {
        await using var server = await Server.StartAsync("RETRY_SCHEDULE=1h");
        var (shop, blog) = (await server.Api.ForWorkspaceAsync("shop"), await server.Api.ForWorkspaceAsync("blog"));

        var secret = (await shop.PostAsync(Route, """{"overlap": "0s"}""")).Expect(201)["secret"];

        Assert.Equal([secret], await SignersAsync(server, shop, secret, Receiver.Secret));
        Assert.Equal([Receiver.Secret], await SignersAsync(server, blog, secret, Receiver.Secret));
    }

    [Fact]
    public async Task The_secret_before_a_new_one_also_signs_until_the_overlap_ends()
    {
        await using var server = await Server.StartAsync("RETRY_SCHEDULE=1h");
        var api = server.Api;

        var made = (await api.PostAsync(Route)).Expect(201);
        var first = made["secret"];
        Assert.Equal([Receiver.Secret, first], await SignersAsync(server, api, Receiver.Secret, first));
        var overlap = DateTimeOffset.Parse(made["previous_expires_at"], null) - DateTimeOffset.UtcNow;
        Assert.InRange(overlap.TotalHours, 23, 24);

        var second = (await api.PostAsync(Route, """{"Overlap": "1h"}""")).Expect(201)["secret"];
        Assert.Equal([first, second], await SignersAsync(server, api, Receiver.Secret, first, second));

        var third = (await api.PostAsync(Route, """{"overlap": "1ms"}""")).Expect(201)["secret"];
        Assert.Equal([third], await SignersAsync(server, api, Receiver.Secret, first, second, third));
    }

    [Fact]
    public async Task A_webhook_channel_is_signed_with_its_owners_secret()
    {
        await using var server = await Server.StartAsync();
        var secret = (await server.Api.PostAsync(Route, """{"overlap": "0s"}""")).Expect(201)["secret"];

        await server.Api.PostAsync(
            "/v1/channels", $$"""{"name": "hook", "type": "webhook", "url": "{{server.Receiver.Url}}"}""");
        await server.Api.PostAsync("/v1/channels/hook/verify");

        Assert.NotEmpty(server.Receiver.Calls);
        Assert.All(server.Receiver.Calls, call => Assert.True(call.IsSignedWith(secret)));
    }

    [Fact]
    public async Task The_command_prints_a_secret_that_is_audited_and_is_in_no_log_or_stored_record()
    {
        await using var server = await Server.StartAsync("RETRY_SCHEDULE=1h");
        using var tool = new CliRunner();

        var run = await tool.RunAsync("webhook-secret", "rotate", "--url", server.Api.Url, "--key", Server.AdminKey);
        var secret = run.Expect(0).Output.Trim();
        await server.RestartAsync();

        Assert.Equal([secret], await SignersAsync(server, server.Api, secret));
        var stored = server.Get<SqliteDatabase>()
            .Read(sql => sql.Query("SELECT json FROM documents", row => row.GetString(0)));
        Assert.Contains(stored, json => json.Contains("webhook_secret.rotate"));
        Assert.DoesNotContain(secret["whsec_".Length..], string.Concat(stored) + server.Logs);
    }

    [Theory]
    [InlineData("""{"overlap": "31d"}""")]
    [InlineData("""{"overlap": "soon"}""")]
    [InlineData("""{"overlp": "0s"}""")]
    public async Task A_wrong_overlap_is_refused_and_changes_nothing(string body)
    {
        await using var server = await Server.StartAsync();

        var answer = await server.Api.PostAsync(Route, body);

        Assert.Contains("overlap", answer.Expect(400)["detail"]);
        Assert.Same(
            server.Get<Settings>().WebhookSigner,
            await server.Get<WebhookSecretStore>().SignerForAsync("default", default));
    }

    /// <summary>Submits a job, and returns those of the secrets that verify its callback.</summary>
    private static async Task<IEnumerable<string>> SignersAsync(Server server, Client api, params string[] secrets)
    {
        var id = Ids.Random();
        await api.SubmitAsync(Samples.Job(id, server.Receiver.Url));
        await Eventually.TrueAsync(() => server.Receiver.CallsFor(id).Count > 0);
        return secrets.Where(server.Receiver.CallsFor(id)[0].IsSignedWith);
    }
}
