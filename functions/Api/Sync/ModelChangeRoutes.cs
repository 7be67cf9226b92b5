using Plotwire.Datasets.Live;
using Plotwire.ModelSync;

namespace Plotwire.Functions.Api.Sync;

/// <summary>
/// Accepts <c>model_sync</c> messages over HTTP. They are stored at once and never published, because the topic's other
/// subscribers trust its messages, and an API key may change only its own workspace.
/// </summary>
internal sealed class ModelChangeRoutes(LiveDatasetWriter datasets, ModelSyncSettings sync, TimeProvider clock)
    : IRouteGroup
{
    private const int MaxMessages = 1_000;

    public void Map(Router router)
    {
        router.Add(
            ModelRoutes.Section, "POST /v1/changes", "applyChanges", "Create, update or destroy up to 1,000 rows")
            .BodyOrList<ChangeRequest>()
            .Returns(ApplyAsync);
    }

    private async Task<ChangeCountsResponse> ApplyAsync(ApiRequest request)
    {
        var body = await request.ReadJsonAsync(request.Limits.JobBytes);
        var now = clock.GetUtcNow();
        var (changes, skipped) = (new List<ModelSyncMessage>(), 0);
        foreach (var (payload, path) in MessagesIn(body))
        {
            if (ModelSyncMessage.Read(payload, sync.AppKey, path).Message is { } change)
            {
                // Timestamps are one tick apart, so that the order of the list breaks ties.
                changes.Add(change with { Published = now.AddTicks(changes.Count) });
            }
            else
            {
                skipped++;
            }
        }

        await datasets.ApplyAsync(request.Workspace, changes, request.Aborted);
        return new ChangeCountsResponse(changes.Count, skipped);
    }

    private static IEnumerable<(JsonElement Payload, string Path)> MessagesIn(JsonElement body) => body.ValueKind switch
    {
        JsonValueKind.Object => [(body, "")],
        JsonValueKind.Array when body.GetArrayLength() <= MaxMessages
            && body.EnumerateArray().All(item => item.ValueKind == JsonValueKind.Object) =>
            body.EnumerateArray().Select((item, index) => (item, $"[{index}].")),
        _ => throw ApiException.Invalid("body", $"a message, or a list of at most {MaxMessages:N0}"),
    };
}
