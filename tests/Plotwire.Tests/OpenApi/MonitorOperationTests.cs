using System.Text;

namespace Plotwire.Tests.OpenApi;

/// <summary>Calls each operation on monitors and probes, and checks it against the OpenAPI document.</summary>
public sealed class MonitorOperationTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private readonly Server _server = shared.Server;

    [Fact]
    public Task Monitors_are_as_described() => OpenApiValidator.CheckTagAsync(_server, "Monitors", async api =>
    {
        (await api.PostAsync("/v1/monitors", $$"""
            {"name": "self", "target": "{{api.Url}}/nowhere", "interval": "1h", "timeout": "30s", "regions": ["local"],
             "description": "Ourselves"}
            """)).Expect(201);
        await Eventually.GetAsync(() => api.GetAsync("/v1/monitors/self"), monitor => monitor["state"] == "down");
        using var change = new StringContent(
            """{"certificate_days": 7, "timeout": null, "enabled": false}""", Encoding.UTF8, "application/json");

        Assert.Single((await api.GetAsync("/v1/monitors/self/results?state=down")).Items);
        Assert.Single((await api.GetAsync("/v1/monitors/self/hours?window=7d")).Items);
        await api.PostAsync("/v1/monitors/self/test");
        await api.SendAsync(HttpMethod.Patch, "/v1/monitors/self", change);
        await api.DeleteAsync("/v1/monitors/self");
        Assert.Single((await api.GetAsync("/v1/monitors?state=deleted&uptime=true")).Items);
        await api.PostAsync("/v1/monitors/self/restore");
    });

    [Fact]
    public Task Probes_are_as_described() => OpenApiValidator.CheckTagAsync(_server, "Probes", async api =>
    {
        await api.PutAsync("/v1/probe-modules", "modules: {one: {prober: http, http: {bearer_token: hush}}}");
        await api.PutAsync("/v1/probe-modules", "modules: {two: {prober: tcp}}");
        await api.PostAsync("/v1/probe-modules/versions/1/restore");
        await api.GetAsync("/v1/probe-modules");
        await api.GetAsync("/v1/probe-modules/versions");
        await api.GetAsync("/v1/probe-modules/versions/3");
        Assert.Contains("probe_success 1", (await api.GetAsync($"/probe?target={api.Url}/health")).Text);
    });
}
