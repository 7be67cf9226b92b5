using System.Net;
using System.Net.Security;
using System.Text.RegularExpressions;
using Plotwire.Core.Configuration;
using Plotwire.ProbeModules.Blackbox;
using Plotwire.ProbeModules.Options;
using static Plotwire.Probing.Tests.Probers.OneProbe;

namespace Plotwire.Probing.Tests.Probers;

/// <summary>Tests the features that blackbox_exporter lacks: failure reasons and resource limits.</summary>
public sealed class ProberTests
{
    private static readonly string TrustedCa = $"ca: {Certificates.Quoted(Certificates.AuthorityPem)}";

    [Theory]
    [InlineData(30, null)]
    [InlineData(5.5, "in 5.5 days.")]
    [InlineData(-1, "The certificate has expired, or is not valid yet.")]
    public async Task A_certificate_that_expires_soon_is_down_and_its_expiry_is_always_reported(
        double days, string? reason)
    {
        using var certificate = Certificates.Issue(days);
        await using var site = new Site(certificate);

        var result = await ProbeAsync(
            $"{{prober: tcp, fail_if_cert_expires_within: 14d, tcp: {{tls: true, tls_config: {{{TrustedCa}}}}}}}",
            site.Url);

        Assert.Equal(reason is null ? ProbeStatus.Up : ProbeStatus.Down, result.Outcome);
        Assert.EndsWith(reason ?? "", result.Detail ?? "");
        Assert.Equal(certificate.NotAfter.ToUniversalTime(), result.CertificateExpiresAt);
    }

    [Theory]
    [InlineData("{prober: http}", "/status/503", "Answered 503, not 2xx.")]
    [InlineData("{prober: http}", "/redirect/302?to=ftp://127.0.0.1/", "Redirected to something that is not an http")]
    [InlineData("{prober: http, timeout: 50ms}", "/held", "Timed out after 0.05 s, in the ")]
    [InlineData("{prober: http, http: {compression: gzip}}", "/", "The body is not gzip.")]
    [InlineData("{prober: http, http: {compression: br}}", "/gzip", "The body is not br.")]
    [InlineData("{prober: http, fail_if_cert_expires_within: 1d}", "/", "There is no certificate to check")]
    public async Task A_failure_says_why(string module, string path, string reason)
    {
        await using var site = new Site();

        var result = await ProbeAsync(module, site.Url + path);

        Assert.Equal(ProbeStatus.Down, result.Outcome);
        Assert.StartsWith(reason, result.Detail);
    }

    [Theory]
    [InlineData("")]
    [InlineData("hush is no status line\r\n\r\n")]
    [InlineData("HTTP/1.1 200 OK\r\nhush\r\n\r\n")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nhush")]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nhush\r\n")]
    [InlineData("HTTP/1.1 302 Found\r\nLocation: http://[hush\r\nSet-Cookie: =;;=\r\n\r\n")]
    [InlineData("HTTP/1.1 302 Found\r\nLocation: //\u00ad/\r\n\r\n")]
    public async Task A_garbled_answer_is_down_and_is_not_quoted(string answer)
    {
        using var server = new ScriptedTcpServer(async stream =>
        {
            while (await ScriptedTcpServer.ReadLineAsync(stream) is not ("\r" or ""))
            {
            }

            await ScriptedTcpServer.WriteAsync(stream, answer);
        });

        var result = await ProbeAsync("{prober: http}", server.Authority);

        Assert.Equal(ProbeStatus.Down, result.Outcome);
        Assert.DoesNotContain("hush", result.Detail);
    }

    [Fact]
    public async Task Only_the_start_of_an_endless_body_is_checked()
    {
        await using var site = new Site();

        var result = await ProbeAsync("{prober: http, timeout: 1m}", $"{site.Url}/endless");

        Assert.Equal(ProbeStatus.Up, result.Outcome);
        Assert.Contains("probe_http_uncompressed_body_length 10485760\n", result.Metrics.ToString());
    }

    [Fact]
    public async Task Buffered_bodies_share_a_memory_budget_that_exempts_small_pages_and_is_released()
    {
        await using var site = new Site();
        var settings = new Settings(Server.SettingsFrom("EGRESS_ALLOW=127.0.0.1").GetValueOrDefault);
        var prober = new Prober(settings, new ProbeSettings(settings), TimeProvider.System)
        {
            BodyBudget = new(11 << 20),
        };
        var matching = ModuleOf("{prober: http, timeout: 1m, http: {fail_if_body_matches_regexp: [error]}}");
        async Task<ProbeStatus> VerdictAsync(ProbeModule module, string path) =>
            (await prober.ProbeAsync(module, site.Url + path, null, default)).Outcome;

        using (var stalled = prober.BodyBudget.Reserve())
        {
            stalled.GrowTo(11 << 20);
            Assert.Equal(ProbeStatus.Unknown, await VerdictAsync(matching, "/endless"));
            Assert.Equal(ProbeStatus.Up, await VerdictAsync(matching, "/"));
            Assert.Equal(ProbeStatus.Up, await VerdictAsync(ModuleOf("{prober: http, timeout: 1m}"), "/endless"));
            site.Status = 500;
            Assert.Equal(ProbeStatus.Down, await VerdictAsync(matching, "/endless"));
        }

        site.Status = 200;
        Assert.Equal(ProbeStatus.Up, await VerdictAsync(matching, "/endless"));
        using var all = prober.BodyBudget.Reserve();
        all.GrowTo(11 << 20);
    }

    [Fact]
    public async Task Probes_of_one_host_share_a_lookup_that_survives_their_timeouts_and_is_not_cached()
    {
        await using var site = new Site();
        using var answers = new ManualResetEventSlim();
        var count = 0;
        var settings = new Settings(Server.SettingsFrom("EGRESS_ALLOW=127.0.0.1").GetValueOrDefault);
        var prober = new Prober(settings, new ProbeSettings(settings), TimeProvider.System)
        {
            Resolver = new(_ =>
            {
                Interlocked.Increment(ref count);
                answers.Wait();
                return [IPAddress.Loopback];
            }),
        };
        Task<ProbeResult> WithinAsync(string timeout) => prober.ProbeAsync(
            ModuleOf($"{{prober: tcp, timeout: {timeout}}}"), $"shop.test:{new Uri(site.Url).Port}", null, default);

        var hasty = await Task.WhenAll(WithinAsync("10ms"), WithinAsync("10ms"));
        var patient = WithinAsync("1m");
        answers.Set();

        Assert.All(hasty, result => Assert.EndsWith("in the resolve phase.", result.Detail));
        Assert.Equal((ProbeStatus.Up, 1), ((await patient).Outcome, count));
        Assert.Equal((ProbeStatus.Up, 2), ((await WithinAsync("1m")).Outcome, count));
    }

    [Fact]
    public async Task A_regexp_timeout_gives_an_unknown_verdict_and_not_down()
    {
        var module = new ProbeModule("it", "http", new SlowMatch(), TimeSpan.FromMilliseconds(1));

        var result = await ProberWith().ProbeAsync(module, "", null, default);

        Assert.Equal(ProbeStatus.Unknown, result.Outcome);
    }

    [Fact]
    public async Task An_expired_certificate_outside_the_verified_chain_is_not_an_outage()
    {
        using var leaf = Certificates.Issue(30);
        using var cross = Certificates.ExpiredCrossCertificate();
        var sent = SslStreamCertificateContext.Create(leaf, [cross], offline: true);
        using var server = new ScriptedTcpServer(async plain =>
        {
            await using var secure = new SslStream(plain);
            await secure.AuthenticateAsServerAsync(
                new SslServerAuthenticationOptions { ServerCertificateContext = sent });
            await ScriptedTcpServer.ReadLineAsync(secure);
        });
        Task<ProbeResult> WithAsync(string tls) => ProbeAsync(
            $"{{prober: tcp, fail_if_cert_expires_within: 14d, tcp: {{tls: true, tls_config: {{{tls}}}}}}}",
            server.Authority);

        var (verified, careless) = (await WithAsync(TrustedCa), await WithAsync("insecure_skip_verify: true"));

        Assert.Null(verified.Detail);
        Assert.Equal(leaf.NotAfter.ToUniversalTime(), verified.CertificateExpiresAt);
        Assert.Contains(
            $"probe_ssl_earliest_cert_expiry {new DateTimeOffset(cross.NotAfter).ToUnixTimeSeconds()}\n",
            verified.Metrics.ToString());
        Assert.StartsWith("The certificate expired on", careless.Detail);
    }

    [Fact]
    public async Task Query_response_steps_can_be_binary_and_can_set_labels_from_the_response()
    {
        using var server = new ScriptedTcpServer(async stream =>
        {
            var asked = new byte[3];
            await stream.ReadExactlyAsync(asked);
            await ScriptedTcpServer.WriteAsync(stream, asked is [0, 0xFF, (byte)'\n'] ? "Sversion \"4\"\n" : "N");
        });
        const string Module = """
            {prober: tcp, tcp: {query_response: [{send: !!binary AP8=}, {expect_bytes: S},
             {expect: 'version (.*)', labels: [{name: release, value: 'v${1}'}]}]}}
            """;

        var good = await ProbeAsync(Module, server.Authority);
        var bad = await ProbeAsync(Module.Replace("AP8=", "AAA="), server.Authority);

        Assert.Contains("""probe_expect_info{release="v\"4\""} 1""", good.Metrics.ToString());
        Assert.Contains("probe_failed_due_to_bytes 1", bad.Metrics.ToString());
        Assert.Equal((ProbeStatus.Up, ProbeStatus.Down), (good.Outcome, bad.Outcome));
    }

    [Theory]
    [InlineData("PLOTWIRE_ICMP", "false")]
    [InlineData("K_SERVICE", "plotwire-run-probes")]
    public async Task Where_ICMP_is_off_it_is_unsupported_and_not_down(string name, string value)
    {
        var settings = new Settings(new Dictionary<string, string> { [name] = value }.GetValueOrDefault);
        var prober = new Prober(settings, new ProbeSettings(settings), TimeProvider.System);

        var result = await prober.ProbeAsync(ProbeModuleFile.BuiltIn["icmp"], "127.0.0.1", null, default);

        Assert.Equal(ProbeStatus.Unsupported, result.Outcome);
        Assert.Null(result.ToPoint(default));
    }

    [Fact]
    public async Task Each_built_in_module_probes_its_type_of_server()
    {
        await using var site = new Site();
        await using var untrusted = new Site(Certificates.Issue(30));
        using var dns = new NameServer(Certificates.Issue(30));
        using var ssh = new ScriptedTcpServer(async stream =>
        {
            await ScriptedTcpServer.WriteAsync(stream, "SSH-2.0-test\r\n");
            await ScriptedTcpServer.ReadLineAsync(stream);
        });
        async Task<string?> WhyAsync(string module, string target) =>
            (await ProberWith().ProbeAsync(ProbeModuleFile.BuiltIn[module], target, null, default)).Detail;

        Assert.Null(await WhyAsync("http_post_2xx", site.Url));
        Assert.Null(await WhyAsync("tcp_connect", site.Authority));
        Assert.Null(await WhyAsync("dns_udp", dns.Udp));
        Assert.Null(await WhyAsync("ssh_banner", ssh.Authority));
        Assert.StartsWith("The certificate is not trusted", await WhyAsync("tls_expiry", untrusted.Authority));
        Assert.Equal("POST", site.Requests.Single().Method);
    }

    /// <summary>Simulates a regular expression that is still matching when the probe times out.</summary>
    private sealed class SlowMatch : IProbeOptions
    {
        public string TargetRule => "anything";

        public bool MayUseTls => false;

        public Uri ParseTarget(string target)
        {
            Thread.Sleep(100);
            throw new RegexMatchTimeoutException();
        }
    }
}
