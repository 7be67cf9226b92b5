namespace Plotwire.Tests.OpenApi;

/// <summary>Calls each operation of the sync module, and checks it against the OpenAPI document.</summary>
public sealed class SyncOperationTests(SharedServer shared) : IClassFixture<SharedServer>
{
    [Fact]
    public Task Models_are_as_described() => OpenApiValidator.CheckTagAsync(shared.Server, "Models", async api =>
    {
        const string Change = """
            {"data": {"id": 7, "total": "19.9"}, "info": {"klass": "Order", "action": "create"},
             "headers": {"app_key": "shop"}}
            """;
        using var settings = new StringContent(
            """{"dataset": "orders", "key": ["id"], "rename": {"total": "revenue"}, "fields": ["state"]}""",
            System.Text.Encoding.UTF8,
            "application/json");

        await api.PostAsync("/v1/changes", Change);
        await api.PostAsync("/v1/changes", $"[{Change}]");
        await api.GetAsync("/v1/models");
        await api.SendAsync(HttpMethod.Put, "/v1/models/Order", settings);
        await api.GetAsync("/v1/models/Order");
        Assert.Equal("Order", (await api.GetAsync("/v1/datasets/orders"))["model"]);
        await api.DeleteAsync("/v1/models/Order");
    });
}
