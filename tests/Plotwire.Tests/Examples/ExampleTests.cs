using System.Text;
using System.Text.RegularExpressions;
using Plotwire.Core.Egress;

namespace Plotwire.Tests.Examples;

/// <summary>The Node example needs the Pub/Sub emulator, so it is tested with Plotwire.Google.</summary>
[Slow]
public sealed partial class ExampleTests(ExampleServer serve) : IClassFixture<ExampleServer>
{
    private static readonly string Caller = ChildProcess.BuiltAssembly("examples/csharp", "Caller");

    [Fact]
    public async Task The_Rails_application_shows_a_chart_or_why_there_is_none_and_trusts_only_signed_callbacks()
    {
        await using var rails = await RailsApplication.StartAsync(serve.Settings);

        var page = await rails.DrawAsync("SAMPLE", startDate: "2025-06-02");
        var jobId = (await serve.Api.GetAsync("/v1/charts")).Items[0].Field("job_id");
        var refused = await rails.DrawAsync("<b>NONE");

        var url = Image().Match(page).Groups[1].Value;
        Assert.Equal((1200, 675), Samples.SizeOf((await serve.Api.As(null).GetAsync(url)).Expect(200).Bytes));
        Assert.Contains("2 Jun to 31 Dec 2025", page);
        Assert.Contains("there is no dataset named &#39;&lt;b&gt;NONE", refused);
        Assert.DoesNotContain(url, rails.Log);

        var (secret, now) = (serve.Settings["PLOTWIRE_WEBHOOK_SECRET"], DateTimeOffset.UtcNow);
        Assert.Equal(401, await CallBackAsync(rails, jobId, null, now));
        Assert.Equal(401, await CallBackAsync(rails, jobId, Receiver.Secret, now));
        Assert.Equal(401, await CallBackAsync(rails, jobId, secret, now.AddHours(-1)));
        Assert.Equal(410, await CallBackAsync(rails, "unknown", secret, now));
        Assert.Equal(204, await CallBackAsync(rails, jobId, $"{Receiver.Secret},{secret}", now));
        Assert.Contains(url, await rails.Http.GetStringAsync("/chart_jobs/1"));
    }

    [Fact]
    public async Task The_C_sharp_caller_saves_a_chart_or_says_why_there_is_none()
    {
        using var folder = new TempFolder();

        var drawn = await Programs.RunAsync("dotnet", [Caller], serve.Settings, folder.Root);
        var refused = await Programs.RunAsync("dotnet", [Caller, "NONE"], serve.Settings, folder.Root);

        drawn.AssertExit(0);
        Assert.Equal((1200, 675), Samples.SizeOf(await File.ReadAllBytesAsync(folder.PathOf("chart.png"))));
        refused.AssertExit(1);
        Assert.StartsWith("dataset_not_found", refused.Errors);
    }

    [Fact]
    public async Task The_C_sharp_caller_refuses_a_callback_under_another_secret()
    {
        using var folder = new TempFolder();
        var settings = new Dictionary<string, string>(serve.Settings) { ["PLOTWIRE_WEBHOOK_SECRET"] = Receiver.Secret };

        await using var caller = new ChildProcess("dotnet", [Caller], settings, folder.Root);
        await Eventually.TrueAsync(() => caller.HasExited || caller.Errors.Length > 0);

        Assert.StartsWith("Refused a callback", caller.Errors);
        Assert.False(File.Exists(folder.PathOf("chart.png")));
    }

    private static async Task<int> CallBackAsync(
        RailsApplication rails, string jobId, string? secret, DateTimeOffset time)
    {
        var body = $$"""{"job_id": "{{jobId}}", "status": "failed", "error_message": "Zu spät"}""";
        using var request = new HttpRequestMessage(HttpMethod.Post, "/plotwire/callback")
        {
            Content = new StringContent(body, Encoding.UTF8, "application/json"),
        };
        if (secret is not null)
        {
            WebhookSigner.Parse(secret).Sign(request, "msg_1", time, Encoding.UTF8.GetBytes(body));
        }

        using var answer = await rails.Http.SendAsync(request);
        return (int)answer.StatusCode;
    }

    [GeneratedRegex("<img [^>]*src=\"([^\"]+)\"")]
    private static partial Regex Image();
}
