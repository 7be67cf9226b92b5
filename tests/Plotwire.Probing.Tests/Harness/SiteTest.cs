namespace Plotwire.Probing.Tests.Harness;

/// <summary>A test with a workspace of its own, and a site to watch.</summary>
public abstract class SiteTest(SharedServer shared) : WorkspaceTest(shared)
{
    internal Site Site { get; } = new();

    // A monitor left behind would go on probing a port that another test may get.
    public override async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        foreach (var monitor in (await Api.GetAsync("/v1/monitors?limit=500")).Items)
        {
            await Api.DeleteAsync($"/v1/monitors/{monitor.Field("name")}");
        }

        await Site.DisposeAsync();
        await base.DisposeAsync();
    }

    internal async Task<ApiResponse> AddAsync(string name, string path = "/", string more = "\"interval\": \"1h\"") =>
        (await Api.PostAsync("/v1/monitors", $$"""
            {"name": "{{name}}", "target": "{{Site.Url}}{{path}}", {{more}}}
            """)).Expect(201);

    internal Task<ApiResponse> PatchAsync(string name, string json) => Api.PatchAsync($"/v1/monitors/{name}", json);

    internal Task<ApiResponse> InStateAsync(string name, string state) => Eventually.GetAsync(
        () => Api.GetAsync($"/v1/monitors/{name}"),
        monitor => monitor["state"] == state && monitor.Json.TryGetProperty("since", out _));
}
