using System.Text.Json.Nodes;
using CsCheck;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Ports;
using Plotwire.Google.Storage;
using Plotwire.Google.Tests.Contract;
using Plotwire.Google.Tests.Network;
using Plotwire.Google.Tests.StandIn;

namespace Plotwire.Google.Tests.Services;

/// <summary>What only Cloud Storage has: requests, chunks, checksums and encodings. These need no emulator.</summary>
public sealed class CloudStorageTests : IAsyncDisposable
{
    private const int Chunk = StorageApi.ChunkBytes;

    private static readonly ObjectWrite Write = new(Bucket.Data, "folder/one", "image/png");
    private static readonly byte[] Small = BodyStream.Bytes(100_000);
    private static readonly byte[] Large = BodyStream.Bytes((2 * Chunk) + 1);

    private readonly StorageStandIn _storage = new(GoogleSettings.EmulatedProject);
    private readonly FaultProxy _proxy;
    private readonly Dictionary<string, string> _environment;
    private ServiceProvider? _ports;

    public CloudStorageTests()
    {
        _proxy = new FaultProxy(_storage.Url);
        _environment = new() { ["STORAGE_EMULATOR_HOST"] = _proxy.Url.Authority, ["PLOTWIRE_STORE_TIMEOUT"] = "40s" };
    }

    private IObjectStore Objects => (_ports ??= GooglePorts.With(_environment)).GetRequiredService<IObjectStore>();

    private StandInBucket Stored => _storage[Bucket.Data];

    public async ValueTask DisposeAsync()
    {
        await (_ports?.DisposeAsync() ?? ValueTask.CompletedTask);
        await _proxy.DisposeAsync();
        await _storage.DisposeAsync();
    }

    [Fact]
    public void The_checksum_is_CRC32C_however_the_content_is_cut()
    {
        Assert.Equal(Convert.ToBase64String([0xE3, 0x06, 0x92, 0x83]), Crc32C.Of("123456789"u8));
        Gen.Byte.Array.Array.Sample(pieces =>
        {
            var checksum = new Crc32C();
            Array.ForEach(pieces, piece => checksum.Append(piece));
            return checksum.ToBase64() == StandInObject.ChecksumOf([.. pieces.SelectMany(piece => piece)]);
        });
    }

    [Fact]
    public async Task A_small_object_takes_one_request_to_write_and_one_to_read()
    {
        await Objects.WriteAsync(Write with { CacheControl = "max-age=60" }, new BodyStream(Small), default);
        await ReadAsync();

        Assert.Equal(["POST", "GET"], _proxy.Requests.Select(request => request.Split(' ')[0]));
        Assert.Equal("max-age=60", (string?)Stored.Find(Write.Name).Given["cacheControl"]);
    }

    [Fact]
    public async Task A_large_upload_is_never_read_far_ahead_of_what_has_been_sent()
    {
        var lead = 0L;
        var content = new BodyStream(BodyStream.Bytes(6 * Chunk))
        {
            BeforeRead = read => lead = Math.Max(lead, read - _storage.Uploads.ReceivedBytes),
        };

        await Objects.WriteAsync(Write, content, default);

        Assert.InRange(lead, 1, Chunk + (Chunk / 4));
    }

    [Fact]
    public async Task A_download_can_be_read_before_all_of_it_has_arrived()
    {
        await Objects.WriteAsync(Write, Small, default);
        _proxy.Script(NetworkFaults.StalledAnswer);

        await using var stream = await Objects.OpenAsync(Write.Bucket, Write.Name, null, default);
        var start = new byte[Small.Length / 2];
        await stream!.ReadExactlyAsync(start);

        Assert.Equal(Small[..start.Length], start);
    }

    [Fact]
    public async Task A_large_upload_resumes_after_a_chunk_fails_or_its_answer_is_lost()
    {
        _proxy.Script(null, NetworkFaults.Refusal(503, ""), null, NetworkFaults.LostAnswer);

        await Objects.WriteAsync(Write, new BodyStream(Large), default);

        Assert.True(Large.SequenceEqual(Stored.Find(Write.Name).Content));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Content_that_is_damaged_during_upload_is_never_stored(bool isLarge)
    {
        _proxy.Script(isLarge ? [null, NetworkFaults.DamagedRequest] : [NetworkFaults.DamagedRequest]);

        var fault = await Assert.ThrowsAsync<BackendException>(
            () => Objects.WriteAsync(Write, new BodyStream(isLarge ? Large : Small), default));

        Assert.Contains("CRC32C", fault.Message);
        Assert.Empty(Stored.Objects);
    }

    [Theory]
    [InlineData("does not match its checksum")]
    [InlineData("was interrupted")]
    public async Task A_download_that_is_not_the_whole_object_fails(string how)
    {
        await Objects.WriteAsync(Write, Small, default);
        _proxy.Script(how == "was interrupted" ? NetworkFaults.HalfAnswer : NetworkFaults.DamagedAnswer);

        Assert.Contains(how, (await Assert.ThrowsAsync<BackendException>(ReadAsync)).Message);
    }

    [Fact]
    public async Task A_download_that_stalls_fails()
    {
        _environment["PLOTWIRE_STORE_TIMEOUT"] = "1s";
        await Stored.WriteAsync(new(Stored.Name, new JsonObject { ["name"] = Write.Name }, Small), null);
        _proxy.DefaultFault = NetworkFaults.StalledAnswer;

        await Assert.ThrowsAsync<BackendException>(ReadAsync);
    }

    [Fact]
    public async Task A_gzip_encoded_object_is_read_as_it_is_stored()
    {
        var given = new JsonObject { ["name"] = Write.Name, ["contentEncoding"] = "gzip" };
        var stored = await Stored.WriteAsync(new(Stored.Name, given, Gzip.Of(Small)), null);

        Assert.Equal(stored.Content, await ReadAsync());
    }

    [Fact]
    public async Task Compression_that_was_added_in_transit_is_removed()
    {
        await Objects.WriteAsync(Write, Small, default);
        _proxy.Script(NetworkFaults.ChangeAnswer(reply =>
            reply with { Body = Gzip.Of(reply.Body), Headers = [.. reply.Headers, ("Content-Encoding", "gzip")] }));

        Assert.Equal(Small, await ReadAsync());
    }

    [Fact]
    public async Task A_conditional_write_whose_response_is_lost_succeeds_with_one_object()
    {
        _proxy.Script(NetworkFaults.LostAnswer);

        await Objects.WriteAsync(Write with { OnlyIfAbsent = true }, Small, default);

        Assert.Equal(Small, Assert.Single(Stored.Objects).Content);
    }

    [Fact]
    public async Task An_unconditional_write_whose_answer_is_lost_is_not_made_twice()
    {
        _proxy.Script(NetworkFaults.LostAnswer);

        await Assert.ThrowsAsync<BackendException>(() => Objects.WriteAsync(Write, Small, default));

        Assert.Single(_proxy.Requests);
    }

    [Theory]
    [InlineData(408)]
    [InlineData(429)]
    [InlineData(502)]
    public async Task A_read_is_retried_after_a_temporary_error(int status)
    {
        await Objects.WriteAsync(Write, Small, default);
        _proxy.Script(NetworkFaults.Refusal(status, ""));

        Assert.Equal(Small, await ReadAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_failure_gives_the_reason_and_keeps_the_name_of_the_object_secret(bool isLarge)
    {
        _proxy.DefaultFault =
            NetworkFaults.Refusal(403, """{"error": {"code": 403, "message": "folder/one is on hold."}}""");

        var fault = await Assert.ThrowsAsync<BackendException>(
            () => Objects.WriteAsync(Write, isLarge ? Large : Small, default));

        Assert.Contains("is on hold", fault.Message);
        Assert.DoesNotContain(Write.Name, fault.ToString());
    }

    [Fact]
    public async Task A_missing_bucket_is_a_failure_and_not_a_missing_object()
    {
        _environment["PLOTWIRE_BUCKET_PREFIX"] = "mistyped";

        await Assert.ThrowsAsync<BackendException>(ReadAsync);
        await Assert.ThrowsAsync<BackendException>(() => Objects.StatAsync(Write.Bucket, Write.Name, default));
        await Assert.ThrowsAsync<BackendException>(() => Objects.WriteAsync(Write, Small, default));
    }

    private Task<byte[]?> ReadAsync() => Objects.ReadAllAsync(Write.Bucket, Write.Name, default);
}
