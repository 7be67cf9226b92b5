using System.Net;
using System.Net.Security;
using System.Text;
using Plotwire.Core.Egress;
using Plotwire.ProbeModules.Options;

namespace Plotwire.Probing.Probers;

/// <summary>
/// Requests a URL. Each redirect hop opens a new connection, so each hop is checked by the address guard and timed, and
/// a probe never succeeds only because it reused an earlier connection.
/// </summary>
internal sealed class HttpProber(HttpOptions options)
{
    private const int MaxRedirects = 10;

    public async Task RunAsync(ProbeContext probe, Uri target)
    {
        probe.Metrics.Zero("http_uncompressed_body_length", "http_redirects", "failed_due_to_regex");
        var cookies = new CookieContainer();
        var probeRequest = options.Request.WithUserOf(target).With("Host", probe.Hostname);
        var url = target;
        for (var redirects = 1; ; redirects++)
        {
            var (hopRequest, tls) = IsSameSite(target, url)
                ? (probeRequest, options.Tls with { ServerName = options.Tls.ServerName ?? probeRequest.ServerName })
                : (probeRequest.ForOtherHost(), options.Tls with { ServerName = null, ClientCertificate = null });
            await using var connection = await ConnectAsync(probe, url, tls);
            using var client = ClientOn(connection, cookies);
            using var request = ToRequest(hopRequest, url);
            using var response = await SendAsync(probe, client, request, connection as SslStream);
            if (IsRedirect(response))
            {
                probe.Metrics.Set("http_redirects", redirects);
            }

            if (!IsRedirect(response) || !options.FollowsRedirects)
            {
                await new HttpResponseChecker(options.Rules).CheckAsync(probe, response, connection is SslStream);
                return;
            }

            url = redirects <= MaxRedirects
                ? Follow(url, response.Headers.Location!)
                : throw new ProbeException($"Redirected more than {MaxRedirects} times.");
            probeRequest = probeRequest.AfterRedirect((int)response.StatusCode);
        }
    }

    private static bool IsRedirect(HttpResponseMessage response) =>
        (int)response.StatusCode is 301 or 302 or 303 or 307 or 308 && response.Headers.Location is not null;

    private static Uri Follow(Uri url, Uri location) =>
        (Uri.TryCreate(url, location, out var next) ? WebUrl.Parse(next.AbsoluteUri) : null)
            ?? throw new ProbeException("Redirected to something that is not an http or https URL.");

    /// <summary>Whether secrets may be sent to the URL: it has the target's origin, or its https upgrade.</summary>
    private static bool IsSameSite(Uri target, Uri url) => url.IdnHost == target.IdnHost
        && ((url.Scheme, url.Port) == (target.Scheme, target.Port)
            || (url.Scheme == Uri.UriSchemeHttps && url.IsDefaultPort && target.IsDefaultPort));

    private static HttpRequestMessage ToRequest(HttpProbeRequest hop, Uri url)
    {
        var request = new HttpRequestMessage(hop.Method, url)
        {
            Content = hop.Body is null ? null : new ByteArrayContent(hop.Body),
        };
        foreach (var (name, value) in hop.Headers)
        {
            // .NET stores Content-Type and similar headers on the content, so they need a body, even an empty one.
            if (!request.Headers.TryAddWithoutValidation(name, value))
            {
                (request.Content ??= new ByteArrayContent([])).Headers.TryAddWithoutValidation(name, value);
            }
        }

        if (!request.Headers.NonValidated.Contains("User-Agent"))
        {
            request.Headers.UserAgent.ParseAdd("Plotwire");
        }

        return request;
    }

    // The handler uses an existing TLS connection as it is. It asks for a second connection only to retry.
    private static HttpMessageInvoker ClientOn(Stream connection, CookieContainer cookies)
    {
        var unused = connection;
        return new HttpMessageInvoker(new SocketsHttpHandler
        {
            ConnectCallback = (_, _) => ValueTask.FromResult(
                Interlocked.Exchange(ref unused, null)
                    ?? throw new IOException("The connection was closed with no answer")),
            UseProxy = false,
            AllowAutoRedirect = false,
            CookieContainer = cookies,
            ActivityHeadersPropagator = null,
            RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
            MaxResponseDrainSize = 0,
        });
    }

    private static async Task<HttpResponseMessage> SendAsync(
        ProbeContext probe, HttpMessageInvoker client, HttpRequestMessage request, SslStream? secure)
    {
        using var timing = probe.Time("processing");
        var speaksHttp2 = secure?.NegotiatedApplicationProtocol == SslApplicationProtocol.Http2;
        request.Version = speaksHttp2 ? HttpVersion.Version20 : HttpVersion.Version11;
        var response = await client.SendAsync(request, probe.Cancellation);

        var isEmpty = response.StatusCode is HttpStatusCode.NoContent or HttpStatusCode.NotModified;
        probe.Status = (int)response.StatusCode;
        probe.Metrics.Set("http_status_code", (int)response.StatusCode);
        probe.Metrics.Set("http_version", response.Version.Major + (response.Version.Minor / 10.0));
        probe.Metrics.Set("http_content_length", response.Content.Headers.ContentLength ?? (isEmpty ? 0 : -1));
        probe.Metrics.Set("http_ssl", secure is null ? 0 : 1);
        if (secure is not null)
        {
            probe.Metrics.Info("tls_cipher_info", ("cipher", secure.NegotiatedCipherSuite.ToString()));
        }

        if (response.Content.Headers.LastModified is { } modified)
        {
            probe.Metrics.Set("http_last_modified_timestamp_seconds", modified.ToUnixTimeSeconds());
        }

        return response;
    }

    private async Task<Stream> ConnectAsync(ProbeContext probe, Uri url, TlsConfig tls)
    {
        // Only the last hop is reported.
        probe.Status = null;
        probe.Metrics.Remove("ssl_", "tls_", "http_last_modified");
        probe.Metrics.Zero("http_status_code", "http_version", "http_content_length", "http_ssl");

        var address = await probe.ResolveAsync(url.IdnHost, options.Preference);
        probe.Metrics.AddDuration("http", TimeSpan.Zero, "connect", "tls", "processing", "transfer");
        var connection = await probe.ConnectAsync(address, url.Port);
        return url.Scheme == Uri.UriSchemeHttps
            ? await tls.SecureAsync(probe, connection, url.IdnHost, options.OffersHttp2)
            : connection;
    }
}
