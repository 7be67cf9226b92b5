using System.Text;
using System.Text.Json;
using Plotwire.Channels.Storage;
using Plotwire.Core.Configuration;
using Plotwire.Core.Encryption;

namespace Plotwire.Channels.Tests.Flow;

public sealed class ChannelRouteTests(SharedServer shared) : WorkspaceTest(shared)
{
    private const string OldKey = "the key that came first";
    private const string NewKey = "the key that came later";

    private static readonly object Hello = new { body = "Hello" };

    [Fact]
    public async Task A_channel_is_created_changed_and_deleted_and_each_is_audited()
    {
        await using var slack = new SlackBotStandIn();

        var created = (await Api.CreateAsync("it", slack)).Expect(201);
        (await Api.CreateAsync("it", slack)).Expect(409);
        (await Api.PatchAsync("it", new { channel = "C0RELEASES" })).Expect(200);
        await Api.DeliverAsync("it", Hello);
        (await Api.PatchAsync("it", new { enabled = false })).Expect(200);
        (await Api.DeliverAsync("it", Hello)).Is("skipped");
        (await Api.DeleteAsync("/v1/channels/it")).Expect(204);

        (await Api.GetAsync("/v1/channels/it")).Expect(404);
        Assert.Equal(("active", "/v1/channels/it"), (created["status"], created.Header("Location")));
        Assert.Equal("C0RELEASES", Assert.Single(slack.Seen).Destination);
        Assert.Equal(
            ["channel.delete", "channel.change", "channel.change", "channel.create"],
            (await Server.Api.GetAsync("/v1/audit?limit=500")).Items
                .Where(entry => entry.Field("workspace") == Workspace && entry.Field("subject") == "it")
                .Select(entry => entry.Field("action")));
    }

    [Theory]
    [InlineData("""{"name": "a b"}""", "name", "letters")]
    [InlineData("""{"type": "fax"}""", "type", "slack_bot")]
    [InlineData("""{"token": null}""", "token", "given")]
    [InlineData("""{"token": "hush hush"}""", "token", "no spaces")]
    [InlineData("""{"url": "ftp://hush"}""", "url", "http or https")]
    [InlineData("""{"chanel": "C1"}""", "chanel", "channel")]
    [InlineData("""{"templates": {"jobs": {}}}""", "templates.jobs", "message, job")]
    [InlineData("""{"templates": {"job": {"body": "a\n {{#if b}}"}}}""", "templates.job.body", "line 2, column 2")]
    public async Task An_invalid_channel_is_rejected_with_the_field_name_but_not_its_value(
        string more, string field, string hint)
    {
        await using var slack = new SlackBotStandIn();

        var refusal = (await Api.CreateAsync("it", slack, JsonElement.Parse(more))).Expect(422);

        Assert.Equal(field, refusal["field"]);
        Assert.Contains(hint, refusal["detail"]);
        Assert.DoesNotContain("hush", refusal.Text);
    }

    [Theory]
    [InlineData("""{"type": "slack", "bot_token": "hush", "channel_id": "C1"}""", "slack_bot")]
    [InlineData("""{"type": "slack-webhook", "webhook_url": "http://127.0.0.1/hush"}""", "slack")]
    [InlineData("""{"type": "MSTeams", "url": "http://127.0.0.1/hush"}""", "teams")]
    [InlineData("""{"type": "github", "token": "hush", "repo": "a/b", "issue_number": 7}""", "github_comment")]
    [InlineData("""{"type": "github", "token": "hush", "repo": "a/b", "sha": "0123abc"}""", "github_status")]
    [InlineData("""{"type": "pagerduty", "integration_key": "hush-1", "api_url": "http://127.0.0.1"}""", "pagerduty")]
    public async Task Types_and_fields_accept_their_aliases(string fields, string type)
    {
        var created =
            await Api.PostAsync("/v1/channels", Requests.Json(new { name = "it" }, JsonElement.Parse(fields)));

        Assert.Equal(type, created.Expect(201)["type"]);
        Assert.DoesNotContain("hush", created.Text);
    }

    [Fact]
    public async Task Other_workspaces_do_not_see_the_address_of_a_shared_channel()
    {
        await using var server = await Server.StartAsync();
        await using var hook = new WebhookStandIn();
        var shop = await server.Api.ForWorkspaceAsync("shop");
        await server.Api.AddAsync("it", hook, new { shared = true });
        hook.FailWith(ServiceFailure.Gone);

        var (failed, skipped) = (await shop.DeliverAsync("it", Hello), await shop.DeliverAsync("it", Hello));

        Assert.Equal("The shared channel's service answered 410.", failed.Field("answer"));
        Assert.Equal("The shared channel is disabled.", skipped.Field("answer"));
        Assert.Contains("127.0.0.1", (await server.Api.GetAsync("/v1/channels/it"))["reason"]);
    }

    [Fact]
    public async Task An_address_confirmed_through_the_owners_server_is_not_confirmed_for_the_operators()
    {
        await using var server = await Server.StartAsync("SMTP_URL=smtp://127.0.0.1:1", "SMTP_FROM=us@example.com");
        await using var own = new MailStandIn();
        (await server.Api.CreateAsync("it", own)).Expect(201);
        (await server.Api.PostAsync("/v1/channels/it/verify")).Expect(200);
        var link = own.Seen[^1].Links.Single();
        (await server.Api.As(null).PostAsync(link)).Expect(200);

        var moved = await server.Api.PatchAsync("it", JsonElement.Parse("""{"url": null, "from": null}"""));

        Assert.Equal("unverified", moved.Expect(200)["status"]);
        (await server.Api.As(null).PostAsync(link)).Expect(404);
    }

    [Fact]
    public async Task A_stored_token_cannot_be_pointed_at_another_server()
    {
        await using var slack = new SlackBotStandIn();
        await using var other = new SlackWebhookStandIn();
        await Api.AddAsync("it", slack);

        Assert.Equal("token", (await Api.PatchAsync("it", other.Fields)).Expect(422)["field"]);
    }

    [Fact]
    public async Task A_workspace_sees_neither_the_channels_nor_the_notifications_of_another()
    {
        await using var slack = new SlackWebhookStandIn();
        await Api.AddAsync("private", slack);
        var id = await Api.NotifyAsync("private", Hello);
        var stranger = await Server.Api.ForWorkspaceAsync($"{Workspace}-other");

        Assert.Empty((await stranger.GetAsync("/v1/channels")).Items);
        (await stranger.GetAsync($"/v1/notifications/{id}")).Expect(404);
        (await stranger.DeleteAsync("/v1/channels/private")).Expect(404);
        (await stranger.PostAsync("/v1/notifications", """{"channels": ["private"]}""")).Expect(422);
        (await Api.PatchAsync("private", new { shared = true })).Expect(403);
        await Api.EndedAsync(id);
    }

    [Fact]
    public async Task Every_workspace_can_send_to_a_shared_channel_but_only_the_admin_can_change_it()
    {
        await using var server = await Server.StartAsync();
        await using var slack = new SlackBotStandIn();
        var shop = await server.Api.ForWorkspaceAsync("shop");
        await server.Api.AddAsync("b", slack, new { shared = true });
        await server.Api.AddAsync("c", slack, new { shared = true });
        await server.Api.AddAsync("hidden", slack);
        await shop.AddAsync("a", slack);
        await shop.AddAsync("c", slack);

        var options = new { slack_channel = "C0RELEASES", slack_mention = "U0OWNER" };
        (await shop.DeliverAsync("b", new { body = "Hello", options })).Is("delivered");
        var listed = new List<string>();
        for (string? cursor = null; cursor != "";)
        {
            var page = await shop.GetAsync($"/v1/channels?limit=1&cursor={cursor}");
            listed.AddRange(page.Items.Select(channel => $"{channel.Field("workspace")}/{channel.Field("name")}"));
            cursor = page["next"];
        }

        Assert.Equal("C0GENERAL", Assert.Single(slack.Seen).Destination);
        Assert.Equal(["shop/a", "default/b", "shop/c"], listed);
        Assert.DoesNotContain("C0GENERAL", (await shop.GetAsync("/v1/channels/b")).Expect(200).Text);
        (await shop.PatchAsync("b", new { enabled = false })).Expect(403);
        (await (await server.Api.ForWorkspaceAsync("default")).DeleteAsync("/v1/channels/b")).Expect(403);
    }

    [Fact]
    public async Task Secrets_are_nowhere_in_the_state_and_still_work_after_a_restart()
    {
        await using var server = await Server.StartAsync();
        await using var slack = new SlackBotStandIn();
        await server.Api.AddAsync("it", slack);
        await server.StopAsync();
        var state =
            string.Concat(Directory.GetFiles(server.StatePath).Select(file => File.ReadAllText(file, Encoding.Latin1)));

        await server.RestartAsync();

        (await server.Api.DeliverAsync("it", Hello)).Is("delivered");
        Assert.Contains("C0GENERAL", state);
        Assert.DoesNotContain(slack.Secret, state);
    }

    [Fact]
    public void A_secret_decrypts_with_any_listed_key_and_only_for_its_own_purpose()
    {
        static SecretCipher With(string keys) =>
            new(new Settings(name => name == Settings.ChannelKeyName ? keys : null));

        var box = With(OldKey).Encrypt("hush", "one channel");

        Assert.Equal("hush", With($"{NewKey},{OldKey}").Decrypt(box, "one channel"));
        Assert.Null(With(NewKey).Decrypt(box, "one channel"));
        Assert.Null(With(OldKey).Decrypt(box, "another channel"));
        Assert.Null(With(OldKey).Decrypt("not a box", "one channel"));
    }

    [Fact]
    public async Task A_channel_whose_key_is_lost_says_so_and_can_be_given_its_secrets_again()
    {
        await using var slack = new SlackWebhookStandIn();
        await Api.AddAsync("it", slack);
        await Server.Get<ChannelStore>().ChangeAsync(
            Channel.KeyOf(Workspace, "it"), it => it with { EncryptedSecrets = "AQ" });

        var refusal = (await Api.PostAsync("/v1/channels/it/test")).Expect(409);
        (await Api.PatchAsync("it", slack.Fields)).Expect(200);

        Assert.Contains(Settings.ChannelKeyName, refusal["detail"]);
        (await Api.DeliverAsync("it", Hello)).Is("delivered");
    }
}
