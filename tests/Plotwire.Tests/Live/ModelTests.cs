using Plotwire.Tests.OpenApi;
using static Plotwire.Tests.Live.ModelSyncClient;

namespace Plotwire.Tests.Live;

public sealed class ModelTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private readonly Server _server = shared.Server;

    [Fact]
    public async Task Settings_choose_the_datasets_name_its_key_and_its_columns()
    {
        var shop = await OpenAsync(_server);
        await shop.PutSettingsAsync(
            "'dataset': 'stock', 'key': ['shop', 'sku'], 'rename': {'place.city': 'city'}, 'fields': ['count']");

        await shop.SendAsync(
            Message("create", "'shop': 1, 'sku': 'a', 'count': 5, 'secret': 'hush', 'place': {'city': 'Oslo'}"),
            Message("create", "'shop': 2, 'sku': 'a', 'count': 6, 'place': {'city': 'Rome'}"),
            Message("update", "'shop': 1, 'sku': 'a', 'count': 4"),
            Message("update", "'shop': 2, 'sku': 'a', 'place': {}"));

        Assert.Equal("shop,sku,count,city | 1,a,4,Oslo | 2,a,6,", await shop.RowsAsync("stock"));
        await shop.PutSettingsAsync("'dataset': 'stock', 'key': ['shop', 'sku']");
        Assert.DoesNotContain("hush", await shop.RowsAsync("stock"));
    }

    [Fact]
    public async Task New_settings_apply_to_existing_rows_and_can_be_undone()
    {
        var shop = await OpenAsync(_server);
        await shop.SendAsync(Message("create", "'id': 1, 'cents': 5, 'note': 'x'"));
        await shop.CompactAsync();
        Assert.Equal("id,cents,note | 1,5,x", await shop.RowsAsync());

        (await shop.PutSettingsAsync("'dataset': 'orders', 'rename': {'cents': 'note'}")).Expect(200);
        await shop.SendAsync(Message("create", "'id': 2, 'cents': 6"));

        Assert.Equal(["orders"], await shop.DatasetsAsync());
        Assert.Equal("id,note | 1,5 | 2,6", await shop.RowsAsync("orders"));
        (await shop.Api.DeleteAsync("/v1/models/order")).Expect(204);
        Assert.Equal(["Order"], await shop.DatasetsAsync());
        Assert.Equal("id,cents,note | 1,5,x | 2,6,", await shop.RowsAsync());
    }

    [Fact]
    public async Task A_field_that_is_no_longer_kept_is_hidden_at_once_and_erased_by_a_compaction()
    {
        var shop = await OpenAsync(_server);
        await shop.SendAsync(Message("create", "'id': 1, 'n': 5, 'secret': 'hush'"));

        await shop.PutSettingsAsync("'fields': ['n']");

        Assert.Equal("id,n | 1,5", await shop.RowsAsync());
        await shop.CompactAsync();
        await shop.PutSettingsAsync("");
        Assert.Equal("id,n | 1,5", await shop.RowsAsync());
    }

    [Theory]
    [InlineData("'key': ['number']", 409, "key")]
    [InlineData("'dataset': 'user'", 409, "dataset")]
    [InlineData("'dataset': 'prices'", 409, "dataset")]
    [InlineData("'dataset': '..'", 422, "dataset")]
    [InlineData("'key': []", 422, "key")]
    [InlineData("'fields': [1]", 422, "fields")]
    [InlineData("'rename': {'a': 'c', 'b': 'c'}", 422, "rename.b")]
    [InlineData("'keys': ['id']", 422, "keys")]
    public async Task Invalid_or_conflicting_settings_are_refused_and_change_nothing(
        string settings, int status, string field)
    {
        var shop = await OpenAsync(_server);
        await shop.SendAsync(Message("create", "'id': 1"), Message("create", "'id': 2", "User"));
        await shop.Api.UploadAsync("prices.csv", "id,n\n3,4\n");

        Assert.Equal(field, (await shop.PutSettingsAsync(settings)).Expect(status)["field"]);

        Assert.Equal(["Order", "prices", "User"], await shop.DatasetsAsync());
        Assert.Equal("id | 1", await shop.RowsAsync());
    }

    [Fact]
    public async Task Deleting_a_dataset_removes_its_rows_and_tombstones_and_keeps_its_settings()
    {
        var shop = await OpenAsync(_server);
        await shop.PutSettingsAsync("'fields': ['n']");
        await shop.SendAsync(
            Message("create", "'id': 1"), Message("destroy", "'id': 2"), Message("create", "'id': 1", "User"));

        (await shop.Api.DeleteAsync("/v1/datasets/Order")).Expect(204);
        (await shop.Api.DeleteAsync("/v1/datasets/User")).Expect(204);

        (await shop.Api.GetAsync("/v1/datasets/Order")).Expect(404);
        Assert.Equal("False", Assert.Single((await shop.Api.GetAsync("/v1/models")).Items).Field("live"));
        await shop.SendAsync(Message("create", "'id': 2, 'n': 1, 'updated_at': '2001-01-01'"));
        Assert.Equal("id,n | 2,1", await shop.RowsAsync());
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public async Task An_initial_load_gives_the_same_rows_before_or_after_the_changes(bool isFirst, bool hasTimes)
    {
        var shop = await OpenAsync(_server);
        await shop.PutSettingsAsync("'rename': {'total': 'revenue'}, 'fields': ['state']");
        var export = hasTimes
            ? "ID,state,total,updated_at\n1,open,1.50,2026-01-01 10:00:00\n2,open,2,2026-01-01 10:00:00\n"
                + "3,sent,3,2026-01-03 10:00:00\n"
            : "id,state,revenue\n1,open,1.50\n2,open,2\n3,sent,3\n";
        const string At = "'updated_at': '2026-01-02T10:00:00.000Z'";
        async Task UploadAsync() =>
            Assert.Equal("processed", (await shop.Api.UploadAsync("Order.csv", export))["status"]);

        await (isFirst ? UploadAsync() : Task.CompletedTask);
        await shop.PublishAsync(
            Message("update", $"'id': 1, 'state': 'paid', {At}"),
            Message("destroy", $"'id': 2, {At}"),
            Message("update", $"'id': 3, 'state': 'paid', {At}"));
        await (isFirst ? Task.CompletedTask : UploadAsync());

        Assert.Equal($"id,state,revenue | 1,paid,1.5 | 3,{(hasTimes ? "sent" : "paid")},3", await shop.RowsAsync());
    }

    [Theory]
    [InlineData("00.123Z")]
    [InlineData("00Z")]
    public async Task Extra_timestamp_precision_does_not_make_an_export_newer_than_a_message(string seconds)
    {
        var shop = await OpenAsync(_server);
        await shop.PutSettingsAsync("'fields': ['n']");
        await shop.Api.UploadAsync(
            "Order.csv", "id,n,updated_at\n1,1,2026-01-01 10:00:00.123456\n2,2,2026-01-01 10:00:01.123456\n");

        var at = $"'updated_at': '2026-01-01T10:00:{seconds}'";
        await shop.SendAsync(Message("destroy", $"'id': 1, {at}"), Message("update", $"'id': 2, 'n': 0, {at}"));

        Assert.Equal("id,n | 2,2", await shop.RowsAsync());
    }

    [Fact]
    public async Task An_upload_without_the_key_and_a_model_of_the_same_name_do_not_change_each_other()
    {
        var shop = await OpenAsync(_server);
        await shop.Api.UploadAsync("Order.csv", "day,n\n2026-01-01,4\n");
        await shop.SendAsync(Message("create", "'id': 1", "User"));

        await shop.PublishAsync(Message("create", "'id': 1"));
        var receipt = await shop.Api.UploadAsync("User.csv", "id,n\n2,4\n,5\n");

        Assert.Contains(
            "no such column", Assert.Single(await shop.Api.DeadLettersAsync("reason=cannot_merge")).Field("detail"));
        Assert.StartsWith("Row 2 of User.csv has no key", receipt["error_message"]);
        Assert.Equal(("day,n | 2026-01-01,4", "id | 1"), (await shop.RowsAsync(), await shop.RowsAsync("User")));
    }

    [Fact]
    public async Task The_command_line_sets_models_sends_changes_and_filters_a_file()
    {
        var shop = await OpenAsync(_server);
        var key =
            (await _server.Api.PostAsync("/v1/keys", WithDoubleQuotes($"{{'workspace': '{shop.Workspace}'}}")))["key"];
        using var tool = new CliRunner($"URL={shop.Api.Url}", $"KEY={key}");
        string[] lines = [Message("create", "'id': 1, 'n': 5, 'm': 1"), $"[{Message("ship", "'id': 1")}]"];
        await File.WriteAllLinesAsync(Path.Combine(tool.Folder.Root, "changes.jsonl"), lines);
        await File.WriteAllTextAsync(
            Path.Combine(tool.Folder.Root, "o.csv"), "state,n\npaid,20\npaid,17\npaid,1\nopen,9\n");
        await shop.PutSettingsAsync("'dataset': 'orders'");

        (await tool.RunAsync("models", "set", "Order", "--rename", "n=count", "--fields", "id")).Expect(0);
        var sent = (await tool.RunAsync("models", "send", "changes.jsonl")).Expect(0);
        var filter = WithDoubleQuotes("{'n': {'gt': 1}}");
        (await tool.RunAsync("render", "o.csv", "--filter", filter, "--aggregate", "sum", "-o", "o.svg")).Expect(0);

        Assert.Contains("1 applied, 1 skipped", sent.Output);
        Assert.Equal("id,count | 1,5", await shop.RowsAsync("orders"));
        Assert.Contains(">37<", await File.ReadAllTextAsync(Path.Combine(tool.Folder.Root, "o.svg")));
    }
}
