using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;
using Plotwire.Core.Egress;

namespace Plotwire.Tests.Egress;

public sealed class GuardedHttpClientTests
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    private readonly FakeTimeProvider _clock = new();

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("localhost")]
    [InlineData("2130706433")]
    [InlineData("[::ffff:127.0.0.1]")]
    public async Task Loopback_is_not_reached_under_any_name(string host)
    {
        var requests = 0;
        await using var listener = new Loopback(http => http.Response.WriteAsync($"{++requests}"));
        using var http = new GuardedHttpClient(AddressGuard.PublicOnly, Limit, _clock);

        var fault = await Assert.ThrowsAsync<EgressException>(
            () => http.GetAsync(new Uri($"http://{host}:{listener.Url.Port}/"), 100, default));

        Assert.True(fault.IsRefused);
        Assert.Contains("PLOTWIRE_EGRESS_ALLOW", fault.Message);
        Assert.Equal(0, requests);
    }

    [Fact]
    public async Task The_address_of_each_redirect_is_checked()
    {
        await using var inner = new Loopback(http => http.Response.WriteAsync("inside"));
        await using var outer = new Loopback(http => RedirectAsync(http, inner.Url.ToString()));
        var url = new Uri($"http://localhost:{outer.Url.Port}/");
        using var byName = new GuardedHttpClient(AddressGuard.Allowing("localhost"), Limit, _clock);
        using var byRange = Allowed();

        Assert.True((await Assert.ThrowsAsync<EgressException>(() => byName.GetAsync(url, 100, default))).IsRefused);
        Assert.Equal("inside"u8.ToArray(), (await byRange.GetAsync(url, 100, default)).Body);
    }

    [Theory]
    [InlineData("/again", 6)]
    [InlineData("file:///nowhere", 1)]
    public async Task Redirects_stop_at_the_limit_or_at_a_url_that_is_not_http(string location, int expected)
    {
        var requests = 0;
        await using var listener = new Loopback(http =>
        {
            requests++;
            return RedirectAsync(http, location);
        });
        using var http = Allowed();

        Assert.Equal((302, expected), ((await http.GetAsync(listener.Url, 100, default)).Status, requests));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_endless_reply_is_truncated_after_decompression(bool isCompressed)
    {
        await using var listener = new Loopback(async http =>
        {
            http.Response.Headers.ContentEncoding = isCompressed ? "gzip" : null;
            await using var body = isCompressed
                ? new GZipStream(http.Response.Body, CompressionLevel.Fastest)
                : http.Response.Body;
            while (!http.RequestAborted.IsCancellationRequested)
            {
                await body.WriteAsync(new byte[100_000]);
            }
        });
        using var http = Allowed();

        var reply = await http.GetAsync(listener.Url, 65_536, default);

        Assert.Equal((true, 65_536), (reply.IsTruncated, reply.Body.Length));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_time_limit_covers_the_headers_and_the_body(bool sendsHeaders)
    {
        var reached = new TaskCompletionSource();
        await using var listener = new Loopback(async http =>
        {
            await (sendsHeaders ? http.Response.WriteAsync("a start") : Task.CompletedTask);
            reached.SetResult();
            await Task.Delay(Timeout.Infinite, http.RequestAborted);
        });
        using var http = Allowed();

        var call = http.GetAsync(new Uri(listener.Url, "hush?hush"), 100, default);
        await reached.Task;
        _clock.Advance(Limit);

        var fault = await Assert.ThrowsAsync<EgressException>(() => call);
        Assert.Equal($"http://{listener.Url.Authority} did not answer within 300 s.", fault.Message);
    }

    private static Task RedirectAsync(HttpContext http, string location)
    {
        http.Response.Redirect(location);
        return Task.CompletedTask;
    }

    private GuardedHttpClient Allowed() => new(AddressGuard.Allowing("127.0.0.0/8"), Limit, _clock);
}
