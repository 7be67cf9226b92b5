using Plotwire.Core.Egress;

namespace Plotwire.Channels.Tests.Services;

public sealed class WebhookTests(SharedServer shared) : WorkspaceTest(shared)
{
    [Fact]
    public async Task A_webhook_gets_nothing_until_it_has_answered_a_ping()
    {
        await using var hook = new WebhookStandIn();
        var created = (await Api.CreateAsync("it", hook)).Expect(201);
        var early = await Api.DeliverAsync("it", new { body = "Too soon" });
        hook.FailWith(ServiceFailure.Down);
        (await Api.PostAsync("/v1/channels/it/verify")).Expect(502);

        var verified = (await Api.PostAsync("/v1/channels/it/verify")).Expect(200);
        (await Api.DeliverAsync("it", new { body = "Now" })).Is("delivered");

        Assert.Equal(("unverified", "active"), (created["status"], verified["status"]));
        Assert.Contains("/verify", early.Is("skipped").Field("answer"));
        Assert.Equal(["ping", "notification"], hook.Calls.Select(entry => entry.Call["type"]));
    }

    [Fact]
    public async Task A_webhook_that_was_gone_becomes_active_again_after_a_successful_ping()
    {
        await using var hook = new WebhookStandIn();
        await Api.AddAsync("it", hook);
        hook.FailWith(ServiceFailure.Gone);
        (await Api.DeliverAsync("it", new { body = "Hello" })).Is("failed");

        var verified = (await Api.PostAsync("/v1/channels/it/verify")).Expect(200);

        Assert.Equal("active", verified["status"]);
        Assert.Equal(["ping", "ping"], hook.Calls.Select(entry => entry.Call["type"]));
    }

    [Fact]
    public async Task A_new_URL_has_to_be_verified_again()
    {
        await using var hook = new WebhookStandIn();
        await using var other = new WebhookStandIn();
        await Api.AddAsync("it", hook);

        Assert.Equal("active", (await Api.PatchAsync("it", new { method = "PUT" }))["status"]);
        Assert.Equal("unverified", (await Api.PatchAsync("it", other.Fields))["status"]);
    }

    [Fact]
    public async Task A_webhook_uses_its_own_method_headers_and_secret_and_includes_the_context()
    {
        await using var hook = new WebhookStandIn { SigningSecret = WebhookSigner.NewSecret() };
        var headers = new { Authorization = "Token hush-hush" };
        await Api.AddAsync("it", hook, new { method = "put", headers, secret = hook.SigningSecret });

        (await Api.DeliverAsync("it", new { context = new { order = 7 } })).Is("delivered");

        var (method, call) = hook.Calls.Last();
        Assert.Equal(("PUT", "Token hush-hush"), (method, call.Headers.Authorization.ToString()));
        Assert.Equal("7", call.Body.GetProperty("data").GetProperty("context").Field("order"));
        Assert.DoesNotContain("hush", (await Api.GetAsync("/v1/channels/it")).Text);
    }

    [Theory]
    [InlineData("X-Note", "one\r\nX-Other: two")]
    [InlineData("X Note", "one")]
    [InlineData("Host", "example.com")]
    [InlineData("Webhook-Signature", "v1,forged")]
    public async Task A_header_that_would_break_or_forge_the_request_is_refused(string name, string value)
    {
        await using var hook = new WebhookStandIn();

        var refusal =
            await Api.CreateAsync("it", hook, new { headers = new Dictionary<string, string> { [name] = value } });

        Assert.Equal("headers", refusal.Expect(422)["field"]);
    }
}
