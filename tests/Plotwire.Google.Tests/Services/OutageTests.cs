using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Ports;
using Plotwire.Google.Storage;

namespace Plotwire.Google.Tests.Services;

/// <summary>Callers often pass no cancellation token, so each port needs its own timeout.</summary>
public sealed class OutageTests
{
    private static readonly ObjectWrite Write = new(Bucket.Data, "one", "text/plain");

    [Fact]
    public async Task Every_call_fails_when_the_services_refuse_connections()
    {
        using var closed = new DeadPort();
        await using var ports = PortsAt(closed.Url, timeout: "300ms");

        await Assert.AllAsync(EveryCall(ports, default), call => Assert.ThrowsAsync<BackendException>(() => call));
    }

    [Fact]
    public async Task Every_call_fails_when_the_services_never_answer()
    {
        using var silent = DeadPort.ThatNeverAnswers();
        await using var ports = PortsAt(silent.Url, timeout: "300ms");

        await Assert.AllAsync(EveryCall(ports, default), async call =>
            Assert.EndsWith("answer in time.", (await Assert.ThrowsAsync<BackendException>(() => call)).Message));
    }

    [Fact]
    public async Task A_caller_that_gives_up_first_gets_its_cancellation()
    {
        using var silent = DeadPort.ThatNeverAnswers();
        await using var ports = PortsAt(silent.Url, timeout: "1h");
        using var caller = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));

        await Assert.AllAsync(
            EveryCall(ports, caller.Token), call => Assert.ThrowsAnyAsync<OperationCanceledException>(() => call));
    }

    private static ServiceProvider PortsAt(Uri url, string timeout) => GooglePorts.With(new Dictionary<string, string>
    {
        ["FIRESTORE_EMULATOR_HOST"] = url.Authority,
        ["PUBSUB_EMULATOR_HOST"] = url.Authority,
        ["STORAGE_EMULATOR_HOST"] = url.Authority,
        ["PLOTWIRE_STORE_TIMEOUT"] = timeout,
    });

    private static Task[] EveryCall(ServiceProvider ports, CancellationToken cancellation)
    {
        var documents = ports.GetRequiredService<IDocumentStore>();
        var objects = ports.GetRequiredService<IObjectStore>();
        var topics = ports.GetRequiredService<ITopicPublisher>();
        return
        [
            documents.GetAsync("jobs", "one", cancellation),
            documents.PutAsync("jobs", "one", new DocumentContent(1, "{}", [], null), null, cancellation),
            documents.DeleteAsync("jobs", "one", "2026-01-05T10:00:00Z", cancellation),
            documents.QueryAsync(new DocumentQuery("jobs", "age", "acme", 1), cancellation),
            objects.WriteAsync(Write, new byte[1], cancellation),
            objects.WriteAsync(Write, new byte[2 * StorageApi.ChunkBytes], cancellation),
            objects.StatAsync(Write.Bucket, Write.Name, cancellation),
            objects.OpenAsync(Write.Bucket, Write.Name, null, cancellation),
            objects.DeleteAsync(Write.Bucket, Write.Name, cancellation),
            topics.PublishAsync(Topics.ChartJobs, [new TopicMessage(new byte[1])], cancellation),
        ];
    }
}
