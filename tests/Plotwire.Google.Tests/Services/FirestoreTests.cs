using System.Net.Http.Headers;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Ports;
using Plotwire.Google.Firestore;
using Plotwire.Google.Tests.Emulators;
using Plotwire.Google.Tests.Network;

namespace Plotwire.Google.Tests.Services;

/// <summary>What only Firestore has: the layout of a document, and the ways in which a request can go wrong.</summary>
[Slow]
public sealed class FirestoreTests : IAsyncLifetime
{
    private static readonly DocumentContent Content = new(1, "{}", [], null);

    private readonly string _project = GoogleProject.NewId();
    private FaultProxy _proxy = null!;
    private ServiceProvider _ports = null!;

    private IDocumentStore Documents => _ports.GetRequiredService<IDocumentStore>();

    public async ValueTask InitializeAsync()
    {
        _proxy = new FaultProxy(await SharedEmulators.FirestoreAsync());
        _ports = PortsOn("(default)");
    }

    public async ValueTask DisposeAsync()
    {
        // Both are still unset when the test was skipped.
        await (_ports?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (_proxy?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [Fact]
    public async Task A_document_has_the_fields_that_the_indexes_and_the_TTL_policy_name()
    {
        var expiry = new DateTimeOffset(2031, 1, 5, 11, 0, 0, TimeSpan.FromHours(1));
        await Documents.PutAsync("jobs", "one", new(2, "[1]", [new("age", "acme", "042")], expiry), null, default);

        using var http = new HttpClient { BaseAddress = _proxy.Url };
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", "owner");
        var stored = await http.GetStringAsync($"/v1/projects/{_project}/databases/(default)/documents/jobs/one");
        var fields = JsonElement.Parse(stored).GetProperty("fields").EnumerateObject().ToDictionary(
            field => field.Name,
            field => field.Value.EnumerateObject().Select(one => $"{one.Name} {one.Value}").Single());

        Assert.True(fields.Remove("write_id"));
        Assert.Equal(
            new Dictionary<string, string>
            {
                ["json"] = "stringValue [1]",
                ["format"] = "integerValue 2",
                ["expires_at"] = "timestampValue 2031-01-05T10:00:00Z",
                ["age_partition"] = "stringValue 2:acme",
                ["age_position"] = "stringValue 042",
            },
            fields);
        Assert.Equal(["age_partition", "age_position"], FirestoreFields.CompositeIndex("age"));
    }

    [Fact]
    public void A_partition_is_spread_evenly_over_the_shards_that_a_query_names()
    {
        var shards = Enumerable.Range(0, 8_000).CountBy(id => FirestoreFields.ShardOf("acme", $"{id}")).ToList();

        Assert.Equal(FirestoreFields.AllShardsOf("acme").Order(), shards.Select(shard => shard.Key).Order());
        Assert.All(shards, shard => Assert.InRange(shard.Value, 850, 1_150));
    }

    [Fact]
    public async Task A_named_database_is_apart_from_the_default_one()
    {
        await using var named = PortsOn("plotwire");
        await named.GetRequiredService<IDocumentStore>().PutAsync("jobs", "one", Content, null, default);

        Assert.NotNull(await named.GetRequiredService<IDocumentStore>().GetAsync("jobs", "one", default));
        Assert.Null(await GetAsync());
    }

    [Theory]
    [InlineData(409, "ABORTED")]
    [InlineData(429, "RESOURCE_EXHAUSTED")]
    [InlineData(500, "INTERNAL")]
    [InlineData(503, "UNAVAILABLE")]
    public async Task A_temporary_error_is_retried(int code, string status)
    {
        _proxy.Script(Error(code, status), Error(code, status));

        var version = await PutAsync();

        Assert.NotNull(version);
        Assert.Equal(version, (await GetAsync())!.Version);
    }

    [Fact]
    public async Task A_permanent_error_is_reported_at_once_with_Firestores_message()
    {
        _proxy.Script(Error(403, "PERMISSION_DENIED"));

        var fault = await Assert.ThrowsAsync<BackendException>(() => PutAsync());

        Assert.Equal("Firestore failed: PERMISSION_DENIED. The reason.", fault.Message);
        Assert.Single(_proxy.Requests);
    }

    [Fact]
    public async Task A_conflict_that_follows_contention_is_a_plain_conflict()
    {
        await PutAsync();
        _proxy.Script(Error(409, "ABORTED"));

        Assert.Null(await PutAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_write_whose_answer_is_lost_does_not_conflict_with_itself(bool exists)
    {
        var before = exists ? await PutAsync() : null;
        _proxy.Script(NetworkFaults.LostAnswer);

        var version = await PutAsync(before);

        Assert.NotEqual(before, version);
        Assert.Equal(version, (await GetAsync())!.Version);
    }

    [Fact]
    public async Task A_write_that_may_have_happened_before_another_is_a_failure_and_not_a_conflict()
    {
        _proxy.Script(async (http, body, forward) =>
        {
            await forward(body);
            await PutAsync((await GetAsync())!.Version);
            http.Abort();
        });

        await Assert.ThrowsAsync<BackendException>(() => PutAsync());
    }

    [Theory]
    [InlineData(404, "NOT_FOUND")]
    [InlineData(400, "FAILED_PRECONDITION")]
    public async Task A_missing_database_or_index_is_a_failure_and_not_an_empty_answer(int code, string status)
    {
        _proxy.DefaultFault = Error(code, status);

        await Assert.ThrowsAsync<BackendException>(() => GetAsync());
        await Assert.ThrowsAsync<BackendException>(() => PutAsync());
        await Assert.ThrowsAsync<BackendException>(() => QueryAsync());
    }

    [Fact]
    public async Task A_query_that_fails_midway_is_retried_and_not_truncated()
    {
        await Documents.PutAsync("jobs", "one", Content with { Entries = [new("age", "acme", "1")] }, null, default);
        _proxy.Script(NetworkFaults.Refusal(200, """[{"skippedResults": 0}, {"error": {"status": "INTERNAL"}}]"""));

        Assert.Single(await QueryAsync());
    }

    private static NetworkFault Error(int code, string status) => NetworkFaults.Refusal(
        code, $$$"""{"error": {"code": {{{code}}}, "status": "{{{status}}}", "message": "The reason."}}""");

    private ServiceProvider PortsOn(string database) => GooglePorts.With(new Dictionary<string, string>
    {
        ["GOOGLE_CLOUD_PROJECT"] = _project,
        ["FIRESTORE_EMULATOR_HOST"] = _proxy.Url.Authority,
        ["PLOTWIRE_STORE_TIMEOUT"] = "40s",
        ["PLOTWIRE_FIRESTORE_DATABASE"] = database,
    });

    private Task<Document?> GetAsync() => Documents.GetAsync("jobs", "one", default);

    private Task<string?> PutAsync(string? ifVersion = null) =>
        Documents.PutAsync("jobs", "one", Content, ifVersion, default);

    private Task<IReadOnlyList<Document>> QueryAsync() => Documents.QueryAsync(new("jobs", "age", "acme", 10), default);
}
