using System.Security.Cryptography.X509Certificates;
using static Plotwire.Probing.Tests.Probers.OneProbe;

namespace Plotwire.Probing.Tests.Probers;

/// <summary>Tests which addresses a probe may connect to, and which secrets it may send there.</summary>
public sealed class GuardTests
{
    [Theory]
    [InlineData("{prober: http}")]
    [InlineData("{prober: tcp}")]
    [InlineData("{prober: dns, dns: {query_name: shop.test}}")]
    [InlineData("{prober: dns, dns: {query_name: shop.test, transport_protocol: tcp}}")]
    [InlineData("{prober: icmp}")]
    public async Task No_prober_reaches_an_address_that_the_guard_refuses(string module)
    {
        await using var site = new Site();
        var port = module.Contains("icmp") ? "" : $":{new Uri(site.Url).Port}";

        foreach (var host in new[] { "127.0.0.1", "localhost", "[::ffff:127.0.0.1]" })
        {
            var result = await ProbeAsync(module, host + port, "EGRESS_ALLOW=");

            Assert.Equal(ProbeStatus.Down, result.Outcome);
            Assert.Contains("is not a public address", result.Detail);
        }

        Assert.Empty(site.Requests);
    }

    [Fact]
    public async Task A_redirect_goes_through_the_guard_too()
    {
        await using var site = new Site();
        await using var inner = new Site(address: "127.0.0.2");

        var result = await ProbeAsync("{prober: http}", $"{site.Url}/redirect/302?to={inner.Url}");

        Assert.StartsWith("127.0.0.2 is not a public address", result.Detail);
        Assert.Empty(inner.Requests);
    }

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("127.0.0.2")]
    public async Task No_secret_follows_a_redirect_to_another_host_or_port(string address)
    {
        using var own = Certificates.Issue(5);
        await using var site = new Site(Certificates.Issue(5));
        await using var other = new Site(Certificates.Issue(5), address);
        var key = Certificates.Quoted(own.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        var module = $$"""
            {prober: http, http: {method: POST, body: hush-body, bearer_token: hush-token,
             headers: {X-Key: hush-key, Accept: text/plain}, http_headers: {X-More: {secrets: [hush-more]} },
             tls_config: {insecure_skip_verify: true,
              cert: {{Certificates.Quoted(own.ExportCertificatePem())}}, key: {{key}} } } }
            """;

        var result = await ProbeAsync(module, $"{site.Url}/redirect/307?to={other.Url}", "EGRESS_ALLOW=127.0.0.0/8");

        static int SecretsIn(ReceivedRequest received) =>
            received.Headers.Values.Append(received.Body)
                .Count(text => text.Contains("hush")) + (received.HasCertificate ? 1 : 0);
        Assert.Null(result.Detail);
        Assert.Equal((5, 0), (SecretsIn(site.Requests.Single()), SecretsIn(other.Requests.Single())));
        Assert.Equal("text/plain", other.Requests.Single().Headers["Accept"]);
    }
}
