using System.Collections.Concurrent;
using System.IO.Compression;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Plotwire.Probing.Tests.Harness;

internal sealed record ReceivedRequest(
    string Method, string Path, Dictionary<string, string> Headers, string Body, bool HasCertificate);

/// <summary>A web site on loopback. Each special path simulates a different behaviour or failure.</summary>
internal sealed class Site : IAsyncDisposable
{
    private readonly WebApplication _app;

    public Site(X509Certificate2? certificate = null, string address = "127.0.0.1")
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
            kestrel.Listen(IPAddress.Parse(address), 0, listen =>
            {
                if (certificate is not null)
                {
                    listen.UseHttps(new HttpsConnectionAdapterOptions
                    {
                        ServerCertificate = certificate,
                        ClientCertificateMode = ClientCertificateMode.AllowCertificate,
                        ClientCertificateValidation = (_, _, _) => true,
                        CheckCertificateRevocation = false,
                    });
                }
            }));
        _app = builder.Build();
        _app.Run(AnswerAsync);
        _app.StartAsync().GetAwaiter().GetResult();
        Url = _app.Urls.Single();
    }

    public string Url { get; }

    public string Authority => new Uri(Url).Authority;

    /// <summary>The status that every ordinary path returns.</summary>
    public int Status { get; set; } = 200;

    /// <summary>Requests for /held wait until this completes.</summary>
    public TaskCompletionSource Hold { get; set; } = new();

    public ConcurrentQueue<ReceivedRequest> Requests { get; } = [];

    public int Count(string path) => Requests.Count(request => request.Path == path);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
    }

    private async Task AnswerAsync(HttpContext http)
    {
        var (request, response, hold) = (http.Request, http.Response, Hold.Task);
        using var reader = new StreamReader(request.Body);
        var headers = request.Headers.ToDictionary(
            header => header.Key, header => $"{header.Value}", StringComparer.OrdinalIgnoreCase);
        var body = await reader.ReadToEndAsync();
        Requests.Enqueue(
            new(request.Method, request.Path.Value!, headers, body, http.Connection.ClientCertificate is not null));
        response.StatusCode = Status;
        switch (request.Path.Value!.Split('/')[1..])
        {
            case ["status", var status]:
                response.StatusCode = int.Parse(status);
                break;
            case ["redirect", var status]:
                response.StatusCode = int.Parse(status);
                response.Headers.Location = request.Query["to"];
                response.Cookies.Append("visited", "yes");
                break;
            case ["hops", var left] when left != "0":
                response.Redirect($"/hops/{int.Parse(left) - 1}");
                break;
            case ["members"]:
                response.StatusCode = request.Cookies.ContainsKey("visited") ? 200 : 403;
                break;
            case ["private"]:
                response.StatusCode = request.Headers.Authorization == "Basic YW5uOmh1c2g=" ? 200 : 401;
                break;
            case ["echo"]:
                await response.WriteAsync($"{request.Method} {request.Host} {request.ContentType} {body}");
                break;
            case ["gzip"]:
                await using (var packed = new GZipStream(response.Body, CompressionLevel.Fastest))
                {
                    await packed.WriteAsync("all is well"u8.ToArray());
                }

                break;
            case ["endless"]:
                while (!http.RequestAborted.IsCancellationRequested)
                {
                    await response.Body.WriteAsync(new byte[1 << 16]);
                }

                break;
            case ["held"]:
                await hold.WaitAsync(http.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                break;
            default:
                response.Headers.LastModified = "Mon, 05 Jan 2026 10:00:00 GMT";
                response.Headers["X-Stage"] = "live";
                response.ContentLength = 12;
                await response.WriteAsync("all is well\n");
                break;
        }
    }
}
