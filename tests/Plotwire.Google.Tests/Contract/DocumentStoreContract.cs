using Plotwire.Core.Ports;

namespace Plotwire.Google.Tests.Contract;

public sealed class SqliteDocumentStoreTests : DocumentStoreContract
{
    private protected override Task<BackendUnderTest> StartAsync() => OnThisMachine.StartAsync();
}

[Slow]
public sealed class FirestoreDocumentStoreTests : DocumentStoreContract
{
    private protected override Task<BackendUnderTest> StartAsync() => OnGoogle.StartAsync();
}

public abstract class DocumentStoreContract : PortContract
{
    private const string Things = "things";
    private const int Racers = 6;

    private static readonly DocumentQuery ByAge = new(Things, "age", "mine", Limit: 100);

    [Fact]
    public async Task A_document_comes_back_exactly_as_it_was_written()
    {
        const string Json = """{ "b": 1.50, "a": "株価 📈 \u0000 \"2026-01-05T10:00:00Z\"", "__name__": [] }""";
        var content = new DocumentContent(7, Json, [], DateTimeOffset.UtcNow.AddDays(1));

        var version = await Backend.Documents.PutAsync(Things, "A-z_0", content, ifVersion: null, default);

        Assert.Equal(new Document("A-z_0", version!, 7, Json), await GetAsync("A-z_0"));
    }

    [Fact]
    public async Task A_document_of_most_of_a_mebibyte_is_kept_whole()
    {
        var json = $"\"{new string('x', 900_000)}\"";

        await PutAsync("large", json);

        Assert.Equal(json, (await GetAsync("large"))!.Json);
    }

    [Fact]
    public async Task A_document_is_found_only_under_its_own_collection_and_ID()
    {
        await PutAsync("one", "1");

        Assert.Null(await GetAsync("One"));
        Assert.Null(await Backend.Documents.GetAsync("others", "one", default));
    }

    [Fact]
    public async Task Creating_a_document_that_exists_changes_nothing()
    {
        await PutAsync("one", "1");

        Assert.Null(await PutAsync("one", "2"));
        Assert.Equal("1", (await GetAsync("one"))!.Json);
    }

    [Fact]
    public async Task Only_the_current_version_may_be_replaced()
    {
        var first = await PutAsync("one", "1");
        var second = await PutAsync("one", "2", first);

        Assert.Null(await PutAsync("one", "3", first));
        Assert.Equal(new Document("one", second!, 1, "2"), await GetAsync("one"));
    }

    [Fact]
    public async Task Writing_the_same_content_still_uses_up_the_version()
    {
        var first = await PutAsync("one", "1");

        Assert.NotNull(await PutAsync("one", "1", first));
        Assert.Null(await PutAsync("one", "1", first));
    }

    [Fact]
    public async Task Only_the_current_version_may_be_deleted()
    {
        var first = await PutAsync("one", "1");
        var second = await PutAsync("one", "2", first);

        Assert.False(await DeleteAsync("one", first));
        Assert.True(await DeleteAsync("one", second));
        Assert.False(await DeleteAsync("one", second));
        Assert.Null(await GetAsync("one"));
    }

    [Fact]
    public async Task The_version_of_a_deleted_document_never_matches_again()
    {
        var deleted = await PutAsync("one", "1");
        await DeleteAsync("one", deleted);

        Assert.Null(await PutAsync("one", "2", deleted));
        Assert.NotNull(await PutAsync("one", "1"));
        Assert.Null(await PutAsync("one", "2", deleted));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Exactly_one_of_several_concurrent_writers_succeeds(bool exists)
    {
        var start = exists ? await PutAsync("one", "-1") : null;

        var versions = await Task.WhenAll(
            Enumerable.Range(0, Racers).Select(racer => PutAsync("one", $"{racer}", start)));

        var winner = Assert.Single(versions.Index(), racer => racer.Item is not null);
        Assert.Equal(new Document("one", winner.Item!, 1, $"{winner.Index}"), await GetAsync("one"));
    }

    [Fact]
    public async Task A_query_gives_the_first_positions_of_its_partition_in_order()
    {
        var positions = Enumerable.Range(10, 30).Select(number => $"{number}").ToArray();
        await PlaceAsync([.. positions.Shuffle()]);

        Assert.Equal(positions, await QueryAsync(ByAge));
        Assert.Equal(positions[..11], await QueryAsync(ByAge with { Limit = 11 }));
    }

    [Fact]
    public async Task The_bounds_of_a_query_are_exclusive()
    {
        await PlaceAsync("a", "b", "c", "d");

        Assert.Equal(["c", "d"], await QueryAsync(ByAge with { After = "b" }));
        Assert.Equal(["a", "b"], await QueryAsync(ByAge with { Before = "c" }));
        Assert.Equal(["b", "c"], await QueryAsync(ByAge with { After = "a", Before = "d" }));
        Assert.Empty(await QueryAsync(ByAge with { After = "d" }));
    }

    [Fact]
    public async Task Positions_are_ordered_by_their_UTF8_bytes()
    {
        // In UTF-16 the last two would change places.
        string[] ordered = ["10", "9", "Z", "a", "a b", "é", "\uFF5E", "📈"];
        await PlaceAsync([.. ordered.Shuffle()]);

        Assert.Equal(ordered, await QueryAsync(ByAge));
    }

    [Fact]
    public async Task A_query_sees_no_other_partition_index_or_collection()
    {
        await PutAsync("wanted", "wanted", null, new("age", "mine", "1"), new("size", "theirs", "1"));
        await PutAsync("partition", "partition", null, new IndexEntry("age", "mine too", "1"));
        await PutAsync("index", "index", null, new IndexEntry("size", "mine", "1"));
        var elsewhere = new DocumentContent(1, "collection", [new("age", "mine", "1")], null);
        await Backend.Documents.PutAsync("others", "one", elsewhere, null, default);

        Assert.Equal(await GetAsync("wanted"), Assert.Single(await Backend.Documents.QueryAsync(ByAge, default)));
    }

    [Fact]
    public async Task A_document_is_in_the_indexes_of_its_last_write_only()
    {
        var first = await PutAsync("one", "1", null, new IndexEntry("age", "mine", "1"));
        var second = await PutAsync("one", "2", first, new IndexEntry("size", "mine", "1"));

        Assert.Empty(await QueryAsync(ByAge));
        Assert.Equal(["2"], await QueryAsync(ByAge with { Index = "size" }));

        await DeleteAsync("one", second);
        Assert.Empty(await QueryAsync(ByAge with { Index = "size" }));
    }

    [Fact]
    public async Task A_store_failure_is_never_reported_as_a_missing_document_or_a_conflict()
    {
        var version = await PutAsync("one", "1");
        await Backend.BreakAsync();

        await Assert.ThrowsAsync<BackendException>(() => GetAsync("one"));
        await Assert.ThrowsAsync<BackendException>(() => PutAsync("two", "2"));
        await Assert.ThrowsAsync<BackendException>(() => PutAsync("one", "2", version));
        await Assert.ThrowsAsync<BackendException>(() => DeleteAsync("one", version));
        await Assert.ThrowsAsync<BackendException>(() => QueryAsync(ByAge));
    }

    private Task<Document?> GetAsync(string id) => Backend.Documents.GetAsync(Things, id, default);

    private Task<string?> PutAsync(string id, string json, string? ifVersion = null, params IndexEntry[] entries) =>
        Backend.Documents.PutAsync(Things, id, new DocumentContent(1, json, entries, null), ifVersion, default);

    private Task<bool> DeleteAsync(string id, string? version) =>
        Backend.Documents.DeleteAsync(Things, id, version!, default);

    private async Task PlaceAsync(params string[] positions) => await Task.WhenAll(positions.Select(
        (position, number) => PutAsync($"n{number}", position, null, new IndexEntry("age", "mine", position))));

    private async Task<string[]> QueryAsync(DocumentQuery query) =>
        [.. (await Backend.Documents.QueryAsync(query, default)).Select(document => document.Json)];
}
