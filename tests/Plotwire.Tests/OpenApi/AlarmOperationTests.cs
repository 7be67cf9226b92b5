using System.Text;

namespace Plotwire.Tests.OpenApi;

/// <summary>Calls each operation on alarms and metrics, and checks it against the OpenAPI document.</summary>
public sealed class AlarmOperationTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private readonly Server _server = shared.Server;

    [Fact]
    public Task Metrics_are_as_described() => OpenApiValidator.CheckTagAsync(_server, "Metrics", async api =>
    {
        await api.PostAsync("/v1/metrics", """[{"name": "errors", "kind": "Timeout", "message": "After 5 s"}]""");
        await api.GetAsync("/v1/metrics");
        Assert.Single((await api.GetAsync("/v1/metrics/errors")).Json.List("points"));
        await api.DeleteAsync("/v1/metrics/errors");
    });

    [Fact]
    public Task Alarms_are_as_described() => OpenApiValidator.CheckTagAsync(_server, "Alarms", async api =>
    {
        await api.PostAsync(
            "/v1/channels", $$"""{"name": "team", "type": "webhook", "url": "{{_server.Receiver.Url}}"}""");
        await api.PostAsync("/v1/channels/team/verify");
        using var policy = new StringContent("""{"routes": {"error": ["team"]}}""", Encoding.UTF8, "application/json");
        await api.SendAsync(HttpMethod.Put, "/v1/alarm-policy", policy);
        await api.GetAsync("/v1/alarm-policy");
        await api.PostAsync("/v1/metrics", """{"name": "load", "value": 3}""");
        await api.PostAsync("/v1/alarms", """
            {"name": "busy", "tags": ["web"], "repeat": "1h", "escalation": [{"after": "1h", "channels": ["team"]}],
             "conditions": {"any_of": [{"metric": "load", "aggregate": "max", "operator": ">", "threshold": 2}]}}
            """);
        await Eventually.GetAsync(
            () => api.GetAsync("/v1/alarms/busy/history"), page => page.Text.Contains("delivered"));

        await api.PostAsync("/v1/alarms/busy/acknowledge", """{"note": "Seen"}""");
        await api.PostAsync("/v1/alarms/busy/silence", """{"duration": "1h"}""");
        var silence =
            await api.PostAsync("/v1/silences", """{"tags": ["web"], "duration": "1h", "reason": "Deploy"}""");
        await api.GetAsync("/v1/silences");
        await api.DeleteAsync(silence.Header("Location"));
        await api.PatchAsync("/v1/alarms/busy", """{"description": "Too busy"}""");
        await api.GetAsync("/v1/alarms/busy");
        await api.GetAsync("/v1/alarms/busy/reading");
        await api.PostAsync("/v1/alarms/busy/test");
        await api.GetAsync("/v1/incidents");
        await api.DeleteAsync("/v1/alarms/busy");
        Assert.Single((await api.GetAsync("/v1/alarms?state=deleted")).Items);
        await api.PostAsync("/v1/alarms/busy/restore");
    });
}
