using System.Buffers.Text;
using System.Text.Json;
using Plotwire.Channels.Tests.StandIns;

namespace Plotwire.WebConsole.Tests.Pages;

/// <summary>
/// Subscribing would reach Google, so that one call is replaced. The keys, the service worker and the notification are
/// the browser's own.
/// </summary>
public sealed class PushTests(ConsoleFixture fixture) : ConsoleTest(fixture)
{
    private const string Notices = """
        async () => {
          const [registration] = await navigator.serviceWorker.getRegistrations();
          return (await registration.getNotifications()).map(notice => `${notice.title}: ${notice.body}`);
        }
        """;

    [Fact]
    public async Task A_browser_becomes_a_channel_and_its_worker_shows_what_is_pushed()
    {
        var pushed = new TaskCompletionSource<(string Authorization, string Message)>();
        await using var service = new Loopback(async http =>
        {
            using var body = new MemoryStream();
            await http.Request.Body.CopyToAsync(body);
            pushed.SetResult((http.Request.Headers.Authorization.ToString(), PushBrowser.Decrypt(body.ToArray())));
            http.Response.StatusCode = 201;
        });
        var keys = new { p256dh = PushBrowser.BrowserKey, auth = PushBrowser.AuthSecret };
        await Page.AddInitScriptAsync($$"""
            PushManager.prototype.subscribe = async ({ applicationServerKey }) => {
              window.subscribedWith = [...new Uint8Array(applicationServerKey)];
              return { toJSON: () => ({{Json(new { endpoint = service.Url, keys })}}) };
            };
            """);
        await Page.Context.GrantPermissionsAsync(["notifications"]);

        await AllowAsync();
        await Expect(Status).ToHaveTextAsync("Active");
        var message = new { channels = "my-browser", subject = Hostile.Markup, body = "It is **up**." };
        (await Api.PostAsync("/v1/notifications", Json(message))).Expect(202);
        var (authorization, payload) = await pushed.Task.WaitAsync(Eventually.DefaultTimeout);
        await DeliverAsync(payload);

        var publicKey = (await Page.EvaluateAsync<int[]>("subscribedWith")).Select(part => (byte)part).ToArray();
        Assert.EndsWith($"k={Base64Url.EncodeToString(publicKey)}", authorization);
        Assert.Equal(
            [$"{Hostile.Markup}: It is up."],
            await Eventually.GetAsync(() => Page.EvaluateAsync<string[]>(Notices), shown => shown.Length > 0));
    }

    [Fact]
    public async Task A_refused_permission_says_how_to_give_it_and_makes_no_channel()
    {
        await Page.Context.GrantPermissionsAsync([]);

        await AllowAsync();

        await Expect(Alert).ToContainTextAsync("Notifications are blocked.");
        Assert.Empty((await Api.GetAsync("/v1/channels")).Items);
    }

    [Fact]
    public async Task Cancel_while_the_browser_subscribes_makes_no_channel_and_leaves_no_worker()
    {
        await Page.AddInitScriptAsync("""
            PushManager.prototype.subscribe = () => new Promise(done => {
              window.finish = () => done({ toJSON: () => ({}) });
            });
            """);
        await Page.Context.GrantPermissionsAsync(["notifications"]);
        await HeldRequest.NextAsync(Page, "POST", "/v1/channels");
        await AllowAsync();
        await Eventually.GetAsync(() => Page.EvaluateAsync<bool>("'finish' in window"), isAsked => isAsked);

        await Button("Cancel").ClickAsync();
        await Expect(Page.Locator("dialog")).ToHaveCountAsync(0);
        await Page.EvaluateAsync("finish()");

        // If the page tried to create a channel, that request would hang, and the worker would stay registered.
        await Eventually.GetAsync(
            () => Page.EvaluateAsync<int>("navigator.serviceWorker.getRegistrations().then(all => all.length)"),
            workers => workers == 0);
    }

    private async Task AllowAsync()
    {
        await OpenAsync("channels");
        await Button("Notify this browser").ClickAsync();
        await Field("Your e-mail address").FillAsync("ops@example.com");
        await Button("Allow").ClickAsync();
    }

    /// <summary>Hands the worker a message, as the browser's push service would.</summary>
    private async Task DeliverAsync(string data)
    {
        var registration = new TaskCompletionSource<string>();
        var tools = await Page.Context.NewCDPSessionAsync(Page);
        tools.Event("ServiceWorker.workerRegistrationUpdated").OnEvent += (_, update) =>
        {
            if (update?.List("registrations") is [JsonElement first, ..])
            {
                registration.TrySetResult(first.Field("registrationId"));
            }
        };
        await tools.SendAsync("ServiceWorker.enable");
        var id = await registration.Task.WaitAsync(Eventually.DefaultTimeout);
        await tools.SendAsync(
            "ServiceWorker.deliverPushMessage",
            new() { ["origin"] = Api.Url, ["registrationId"] = id, ["data"] = data });
    }
}
