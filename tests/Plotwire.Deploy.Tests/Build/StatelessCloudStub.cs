using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Plotwire.Deploy.Tests.Build;

/// <summary>
/// Stubs of Firestore, Cloud Storage and Pub/Sub on loopback. Every write succeeds, and every read finds nothing. That
/// is enough for a published function to run its handler and all of Google's client libraries.
/// </summary>
internal sealed class StatelessCloudStub : IAsyncDisposable
{
    private const string Time = "2026-01-01T00:00:00.000001Z";

    private readonly WebApplication _app;

    public StatelessCloudStub()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = HttpProtocols.Http1);
            kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = HttpProtocols.Http2);
        });
        _app = builder.Build();
        _app.Run(AnswerAsync);
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public ConcurrentQueue<string> Paths { get; } = [];

    public Dictionary<string, string> Settings => new()
    {
        ["FIRESTORE_EMULATOR_HOST"] = _app.Urls.First(),
        ["STORAGE_EMULATOR_HOST"] = _app.Urls.First(),
        ["PUBSUB_EMULATOR_HOST"] = _app.Urls.Last(),
    };

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private async Task AnswerAsync(HttpContext http)
    {
        var path = http.Request.Path.Value!;
        Paths.Enqueue(path);
        await http.Request.Body.CopyToAsync(Stream.Null);
        if (http.Request.Protocol == HttpProtocol.Http2)
        {
            // An empty gRPC message is only its five-byte frame header.
            http.Response.ContentType = "application/grpc";
            await http.Response.Body.WriteAsync(new byte[5]);
            http.Response.AppendTrailer("grpc-status", "0");
            return;
        }

        (http.Response.StatusCode, var answer) = path.Split(':')[^1] switch
        {
            "batchGet" or "runQuery" => (200, $$"""[{"readTime": "{{Time}}"}]"""),
            "commit" => (200, $$"""{"writeResults": [{"updateTime": "{{Time}}"}]}"""),
            _ when HttpMethods.IsPost(http.Request.Method) => (200, $$"""
                {"name": "a", "generation": "1", "size": "1", "contentType": "image/png", "timeCreated": "{{Time}}"}
                """),
            _ => (404, """{"error": {"code": 404, "message": "No such object."}}"""),
        };
        http.Response.ContentType = "application/json";
        await http.Response.WriteAsync(answer);
    }
}
