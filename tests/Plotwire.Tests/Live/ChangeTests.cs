using Plotwire.Core.Ports;
using Plotwire.Tests.OpenApi;
using static Plotwire.Tests.Live.ModelSyncClient;

namespace Plotwire.Tests.Live;

public sealed class ChangeTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private const string Early = "'updated_at': '2026-01-05T10:00:00.000Z'";
    private const string Late = "'updated_at': '2026-01-05T05:00:01.000-05:00'";

    private readonly Server _server = shared.Server;

    [Fact]
    public async Task Published_changes_make_a_dataset_that_is_listed_shown_and_charted_like_an_upload()
    {
        var shop = await OpenAsync(_server);
        const string Job = """
            {"data_source_params": {"dataset": "order"}, "filter": {"state": "paid"}, "format": "svg",
             "x": "state", "aggregate": {"Revenue": "sum:total"}}
            """;

        await shop.PublishAsync(
            Message("create", "'id': 10, 'state': 'open', 'total': '19.9', 'note': 'gift'"),
            Message("create", "'id': 9, 'state': 'paid', 'total': '5.0', 'note': 'rush'"),
            Message("create", "'id': 11, 'state': 'paid', 'total': '7.0'"),
            Message("update", "'id': 10, 'state': 'paid', 'note': null"));
        Assert.Contains(">31.9<", (await shop.Api.PostAsync("/v1/render", Job)).Expect(200).Text);
        await shop.PublishAsync(Message("destroy", "'id': 11"));

        Assert.Contains(">24.9<", (await shop.Api.PostAsync("/v1/render", Job)).Expect(200).Text);
        Assert.Equal("id,state,total,note | 9,paid,5,rush | 10,paid,19.9,", await shop.RowsAsync());
        var listed = Assert.Single((await shop.Api.GetAsync("/v1/datasets")).Items);
        Assert.Equal(("2", "True", "Order"), (listed.Field("rows"), listed.Field("live"), listed.Field("model")));
        Assert.Equal(
            ["number", "text", "number", "text"], listed.List("columns").Select(column => column.Field("type")));
        Assert.Equal(listed.ToString(), (await shop.Api.GetAsync("/v1/datasets/ORDER")).Text);
    }

    [Theory]
    [InlineData($"update 'n': 2, {Late}; update 'n': 1, 'm': 1, {Early}", "2 1")]
    [InlineData($"update 'n': 2, {Early}; update 'n': 1, {Early}", "1 ")]
    [InlineData($"update 'n': 2, {Early}; create 'n': 1, 'm': 1, {Early}", "2 1")]
    [InlineData($"destroy {Late}; update 'n': 1, {Late}; create 'n': 1, {Early}", null)]
    [InlineData($"create 'n': 2, {Late}; destroy {Early}; create 'n': 1, 'm': 1, {Early}", "2 ")]
    [InlineData("create 'n': 1, 'm': 1; destroy 'n': 1; create 'n': 2", "2 ")]
    [InlineData($"update 'n': 2, 'updated_at': 1767607201; update 'n': 1, {Early}", "2 ")]
    [InlineData($"update 'n': 2, 'updated_at': 1767607200001; update 'n': 1, {Early}", "2 ")]
    [InlineData($"update 'n': 2, 'updated_at': '2026-01-05 09:59:59 UTC'; update 'n': 1, {Early}", "1 ")]
    [InlineData($"update 'n': 2, 'updated_at': 'soon'; update 'n': 1, {Early}", "2 ")]
    public async Task Changes_are_ordered_by_updated_at_and_then_by_when_they_were_sent(string changes, string? values)
    {
        var shop = await OpenAsync(_server);
        await shop.PutSettingsAsync("'fields': ['n', 'm']");

        await shop.SendAsync(
        [
            Message("create", "'id': 1, 'n': 0, 'm': 0"),
            .. changes.Split("; ").Select(change => change.Split(' ', 2))
                .Select(parts => Message(parts[0], $"'id': 2, {parts[1]}")),
        ]);

        Assert.Equal(
            $"id,n,m | 1,0,0{(values is null ? "" : $" | 2,{values.Replace(' ', ',')}")}", await shop.RowsAsync());
    }

    [Theory]
    [InlineData("'19.90', 5, ''", "number", "19.9 5 ")]
    [InlineData("'1.10', 5, 'n/a'", "text", "1.10 5 n/a")]
    [InlineData("'02134', '10001'", "text", "02134 10001")]
    [InlineData("'0.333333333333333333', 1e3", "number", "0.3333333333333333 1000")]
    [InlineData("true, false, null", "text", "true false ")]
    [InlineData("{'a':1}, ['b']", "text", "\"{\"\"a\"\":1}\" \"[\"\"b\"\"]\"")]
    [InlineData("'2026-01-05', '2026-02-28'", "time", "2026-01-05 2026-02-28")]
    [InlineData("'2026-01-05', '2026-02-30'", "text", "2026-01-05 2026-02-30")]
    [InlineData(
        "'2026-01-05T10:00:00.123Z', '2026-01-05 10:00:00 UTC'",
        "time",
        "2026-01-05T10:00:00.123Z 2026-01-05T10:00:00Z")]
    [InlineData(
        "'2026/01/05 10:00:00 +0530', '2026-01-05T10:00:00.123456789-05:00'",
        "time",
        "2026-01-05T10:00:00+05:30 2026-01-05T10:00:00.1234568-05:00")]
    public async Task A_column_has_the_type_that_all_its_values_fit(string values, string type, string cells)
    {
        var shop = await OpenAsync(_server);

        await shop.SendAsync(
            [.. values.Split(", ").Select((value, id) => Message("create", $"'id': {id}, 'v': {value}"))]);

        Assert.Equal(type, (await shop.Api.GetAsync("/v1/datasets/Order")).Json.List("columns")[1].Field("type"));
        Assert.Equal(cells, string.Join(' ', (await shop.RowsAsync()).Split(" | ").Skip(1).Select(row => row[2..])));
    }

    [Fact]
    public async Task IDs_that_are_equal_as_doubles_stay_distinct()
    {
        var shop = await OpenAsync(_server);

        await shop.SendAsync(
            Message("create", "'id': 9007199254740993, 'n': 1"),
            Message("create", "'id': 9007199254740992, 'n': 2"),
            Message("update", "'id': '9007199254740993', 'n': 3"));

        Assert.Equal("id,n | 9007199254740992,2 | 9007199254740993,3", await shop.RowsAsync());
    }

    [Fact]
    public async Task A_message_that_is_not_for_Plotwire_is_logged_and_acknowledged()
    {
        var shop = await OpenAsync(_server);

        await _server.PublishAsync(Topics.ModelSync, Message("create", "'id': 1"), ("workspace", shop.Workspace));
        await shop.PublishAsync(
            Message("create", "'id': 2", headers: "'app_key': 'plotwire'"),
            Message("create", "'id': 3", headers: "'target_app_key': 'crm, plotwire,Plotwire'"),
            Message("ship", "'id': 4"),
            WithDoubleQuotes(
                "{'data': {'id': 5}, 'info': {'klass': 'Order', 'action': 'create', 'mode': 'klass'}, 'headers': {}}"),
            Message("create", "'id': 6", headers: "'target_app_key': 'crm,plotwire', 'ordering_key': 'User/1'"),
            Message("create", "'id': 7", headers: "'target_app_key': '', 'ordering_key': 'User/1'"),
            WithDoubleQuotes("{'data': {'id': 8}, 'attributes': {'klass': 'Order', 'action': 'create'}}"));

        Assert.Equal("id | 6 | 7 | 8", await shop.RowsAsync());
        Assert.Empty((await shop.Api.GetAsync("/v1/dead-letters")).Items);
        Assert.Contains("'Order ship' is not a create, update or destroy", _server.Logs);
        Assert.Contains("'Order create' is a class message", _server.Logs);
    }

    [Fact]
    public async Task A_change_with_no_key_is_parked_in_its_workspace_and_can_be_replayed_once_the_model_has_one()
    {
        var shop = await OpenAsync(_server);
        var headers = $"'ordering_key': 'Order/7', 'workspace': '{shop.Workspace}'";

        await _server.PublishAsync(
            Topics.ModelSync, Message("update", "'number': 'A1'", headers: headers), ("service_model_sync", "true"));

        var letter = Assert.Single(await shop.Api.DeadLettersAsync("state=parked&reason=missing_key"));
        Assert.Contains("data.id must be", letter.Field("detail"));
        Assert.Empty(await shop.DatasetsAsync());
        (await shop.PutSettingsAsync("'key': 'number'")).Expect(200);
        (await shop.Api.PostAsync($"/v1/dead-letters/{letter.Field("id")}/replay")).Expect(202);
        await shop.Api.DeadLettersAsync("state=replayed");
        Assert.Equal("number | A1", await shop.RowsAsync());
    }

    [Theory]
    [InlineData("../../etc")]
    [InlineData("")]
    [InlineData(" Order")]
    [InlineData("Order\n\u001b[2J")]
    public async Task A_change_whose_klass_is_not_a_valid_dataset_name_is_parked(string klass)
    {
        var shop = await OpenAsync(_server);

        await shop.PublishAsync(Message("create", "'id': 1", klass), "{broken");

        Assert.Contains(
            await shop.Api.DeadLettersAsync("state=parked&reason=unreadable", count: 2),
            letter => letter.Field("detail").StartsWith("info.klass must be", StringComparison.Ordinal));
        Assert.Empty(await shop.DatasetsAsync());
    }

    [Theory]
    [InlineData("Shop::Order")]
    [InlineData("<b>注文</b> %2F?#")]
    public async Task A_klass_with_special_characters_is_used_as_a_plain_name(string klass)
    {
        var shop = await OpenAsync(_server);

        await shop.PublishAsync(Message("create", "'id': 1, '=cmd': '=1+1'", klass));

        Assert.Equal([klass], await shop.DatasetsAsync());
        Assert.Equal("id,'=cmd | 1,'=1+1", await shop.RowsAsync(klass));
    }

    [Fact]
    public async Task A_key_writes_and_sees_only_its_own_workspace_whatever_its_message_says()
    {
        var (shop, other) = (await OpenAsync(_server), await OpenAsync(_server));
        await other.SendAsync(Message("create", "'id': 1"));

        await shop.SendAsync(
            Message("destroy", "'id': 1", headers: $"'workspace': '{other.Workspace}'"), Message("create", "'id': 2"));
        await shop.PutSettingsAsync("'dataset': 'mine'");

        Assert.Equal(("id | 2", "id | 1"), (await shop.RowsAsync("mine"), await other.RowsAsync()));
        Assert.Equal("Order", Assert.Single((await other.Api.GetAsync("/v1/models")).Items).Field("dataset"));
    }

    [Fact]
    public async Task A_list_with_one_bad_message_is_refused_entirely_with_that_messages_index()
    {
        var shop = await OpenAsync(_server);

        var answer = await shop.Api.PostAsync(
            "/v1/changes", $"[{Message("create", "'id': 1")}, {Message("create", "'id': null", "User")}]");

        Assert.Equal(("missing_key", "[1].data.id"), (answer.Expect(422)["code"], answer["field"]));
        Assert.Empty(await shop.DatasetsAsync());
        (await shop.Api.PostAsync("/v1/changes", "[7]")).Expect(400);
    }

    [Fact]
    public async Task Past_a_limit_changes_are_refused_but_rows_can_still_be_destroyed()
    {
        await using var server = await Server.StartAsync("MAX_COLUMNS=3", "MAX_LIVE_CELLS=400");
        var shop = await OpenAsync(server);
        async Task<string> RefusalAsync(string data) =>
            (await shop.Api.PostAsync("/v1/changes", Message("update", data))).Expect(422)["detail"];

        await shop.SendAsync([.. Enumerable.Range(0, 250).Select(id => Message("create", $"'id': {id}, 'a': 1"))]);
        await shop.CompactAsync();

        Assert.Contains("PLOTWIRE_MAX_COLUMNS", await RefusalAsync("'id': 1, 'b': 1, 'c': 1"));
        Assert.Contains("PLOTWIRE_MAX_LIVE_CELLS", await RefusalAsync("'id': 250"));
        await shop.SendAsync([.. Enumerable.Range(0, 100).Select(id => Message("destroy", $"'id': {id}"))]);
        await shop.CompactAsync();
        await shop.SendAsync(Message("create", "'id': 250"));
        await server.RestartAsync();
        Assert.Equal(
            "151", (await (await server.Api.ForWorkspaceAsync(shop.Workspace)).GetAsync("/v1/datasets/Order"))["rows"]);
    }
}
