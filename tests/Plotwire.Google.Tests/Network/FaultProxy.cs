using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Plotwire.Google.Tests.Network;

/// <summary>A proxy between the product and a service. It records each request, and makes chosen ones fail.</summary>
internal sealed class FaultProxy : IAsyncDisposable
{
    private readonly Func<Uri> _service;
    private readonly Loopback _server;
    private readonly HttpClient _http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false });
    private readonly ConcurrentQueue<NetworkFault?> _script = [];
    private int _acknowledged;

    public FaultProxy(Uri service)
        : this(() => service)
    {
    }

    /// <param name="service">Chooses where each request goes.</param>
    public FaultProxy(Func<Uri> service)
    {
        _service = service;
        _server = new Loopback(RelayAsync);
    }

    public Uri Url => _server.Url;

    /// <summary>The method and target of each request, such as <c>GET /storage/v1/b/…</c>.</summary>
    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>How many requests the service has answered with success.</summary>
    public int Acknowledged => _acknowledged;

    /// <summary>The fault for every request after the scripted ones.</summary>
    public NetworkFault? DefaultFault { get; set; }

    /// <summary>Sets the faults for the next requests, one each. Null forwards a request unchanged.</summary>
    public void Script(params NetworkFault?[] faults) => Array.ForEach(faults, _script.Enqueue);

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        _http.Dispose();
    }

    private async Task RelayAsync(HttpContext http)
    {
        var target = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body);
        Requests.Enqueue($"{http.Request.Method} {target}");

        var fault = (_script.TryDequeue(out var next) ? next : DefaultFault) ?? NetworkFaults.None;
        await fault(http, body.ToArray(), content => ForwardAsync(http.Request, target, content));
    }

    // The Host header is forwarded, so that the URL of a resumable upload points back to this proxy.
    private async Task<Reply> ForwardAsync(HttpRequest original, string target, byte[] body)
    {
        using var request = new HttpRequestMessage(new HttpMethod(original.Method), new Uri(_service(), target))
        {
            Content = new ByteArrayContent(body),
        };
        foreach (var (name, values) in original.Headers.Where(header => header.Key != "Transfer-Encoding"))
        {
            _ = request.Headers.TryAddWithoutValidation(name, [.. values])
                || request.Content.Headers.TryAddWithoutValidation(name, [.. values]);
        }

        try
        {
            using var response = await _http.SendAsync(request);
            Interlocked.Add(ref _acknowledged, response.IsSuccessStatusCode ? 1 : 0);
            return await Reply.ReadAsync(response);
        }
        catch (HttpRequestException)
        {
            return new Reply(StatusCodes.Status502BadGateway, []);
        }
    }
}
