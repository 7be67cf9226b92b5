using Plotwire.Core.Ports;
using Plotwire.Datasets.Live;
using Plotwire.Datasets.Snapshots;
using static Plotwire.Tests.Live.ModelSyncClient;

namespace Plotwire.Tests.Live;

public sealed class ListingTests
{
    [Fact]
    public async Task A_list_loads_no_more_than_the_cache_holds_and_tolerates_unreadable_snapshots()
    {
        // The cache has room for one large snapshot, but not for two.
        await using var server = await Server.StartAsync("DATASET_CACHE_BYTES=250000");
        var shop = await OpenAsync(server);
        var objects = server.Get<IObjectStore>();
        async Task<string> FillAsync(string klass, int rows)
        {
            await shop.SendAsync([.. Enumerable.Range(1, rows).Select(id => Message("create", $"'id': {id}", klass))]);
            var models = server.Get<SyncedModelStore>();
            await server.Get<SnapshotCompactor>().CompactAsync(
                (await models.FindAsync(shop.Workspace, klass, default))!, [], default);
            await shop.SendAsync(Message("create", "'id': 0", klass));
            return (await models.FindAsync(shop.Workspace, klass, default))!.Generation!.Snapshot!;
        }

        await FillAsync("Large", 1_000);
        await FillAsync("Larger", 1_000);
        await FillAsync("Small", 2);
        var (damaged, missing) = (await FillAsync("Damaged", 2), await FillAsync("Missing", 2));
        await server.Get<SnapshotFiles>().DeleteAsync([damaged, missing], default);
        await objects.WriteAsync(new ObjectWrite(Bucket.Data, damaged, "text/plain"), new byte[100], default);

        var listed = (await shop.Api.GetAsync("/v1/datasets")).Expect(200).Items.Select(dataset =>
            $"{dataset.Field("name")} {dataset.Field("rows")} "
            + (dataset.TryGetProperty("uncounted", out var why) ? why.GetString() : "counted"));

        Assert.Equal(
            "Damaged 2 unreadable, Large 1001 counted, Larger 1000 too_large, Missing 2 unreadable, Small 3 counted",
            string.Join(", ", listed));
        Assert.Equal("1001", (await shop.Api.GetAsync("/v1/datasets/Larger"))["rows"]);
    }
}
