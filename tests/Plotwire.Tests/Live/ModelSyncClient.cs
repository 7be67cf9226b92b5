using System.Text.Json;
using Plotwire.Core.Ports;
using Plotwire.Datasets.Live;

namespace Plotwire.Tests.Live;

/// <summary>A test application with its own workspace. Tests may write its JSON with single quotes.</summary>
internal sealed class ModelSyncClient(Server server, Client api, string workspace)
{
    public Client Api => api;

    public string Workspace => workspace;

    public static async Task<ModelSyncClient> OpenAsync(Server server)
    {
        var workspace = $"shop-{Guid.NewGuid():N}";
        return new ModelSyncClient(server, await server.Api.ForWorkspaceAsync(workspace), workspace);
    }

    public static string WithDoubleQuotes(string text) => text.Replace('\'', '"');

    public static string Message(
        string action, string data, string klass = "Order", string headers = "'app_key': 'shop'") =>
        WithDoubleQuotes(
            $"{{'data': {{{data}}}, 'info': {{'klass': {JsonSerializer.Serialize(klass)}, 'action': '{action}'}}, ")
        + WithDoubleQuotes($"'headers': {{{headers}}}}}");

    public async Task PublishAsync(params string[] messages)
    {
        foreach (var message in messages)
        {
            await server.PublishAsync(
                Topics.ModelSync, message, ("service_model_sync", "true"), ("workspace", workspace));
        }

        await server.DrainAsync();
    }

    public async Task SendAsync(params string[] messages) =>
        (await api.PostAsync("/v1/changes", $"[{string.Join(',', messages)}]")).Expect(200);

    public async Task CompactAsync() => await server.Get<SnapshotCompactor>().CompactAsync(
        (await server.Get<SyncedModelStore>().FindAsync(workspace, "Order", default))!, [], default);

    public Task<ApiResponse> PutSettingsAsync(string settings, string klass = "Order") =>
        api.PutAsync($"/v1/models/{klass}", WithDoubleQuotes($"{{{settings}}}"));

    /// <summary>The dataset's CSV, with its lines joined by a pipe character.</summary>
    public async Task<string> RowsAsync(string dataset = "Order") =>
        (await api.GetAsync($"/v1/datasets/{Uri.EscapeDataString(dataset)}?format=csv")).Expect(200)
            .Text.TrimEnd().Replace("\n", " | ");

    public async Task<string[]> DatasetsAsync() =>
        [.. (await api.GetAsync("/v1/datasets")).Items.Select(dataset => dataset.Field("name"))];
}
