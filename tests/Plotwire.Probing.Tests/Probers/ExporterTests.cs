namespace Plotwire.Probing.Tests.Probers;

public sealed class ExporterTests(ExporterFixture bench) : IClassFixture<ExporterFixture>
{
    // Only exporter releases newer than Debian's have these metrics.
    private static readonly string[] Newer =
        ["probe_timeout_seconds", "probe_failed_due_to_bytes", "probe_tls_cipher_info"];

    [Theory]
    [InlineData("plain", "http://{http}", true)]
    [InlineData("plain", "{http}/no/scheme", true)]
    [InlineData("plain", "{http}/status/204", true)]
    [InlineData("plain", "{http}/status/404", false)]
    [InlineData("plain", "{http}/status/503", false)]
    [InlineData("plain", "{closed}", false)]
    [InlineData("plain", "{http}/hops/10", true)]
    [InlineData("plain", "{http}/hops/11", false)]
    [InlineData("plain", "{http}/redirect/302?to=/members", true)]
    [InlineData("plain", "{http}/private", false)]
    [InlineData("plain", "http://ann:hush@{http}/private", true)]
    [InlineData("plain", "https://{https}", false)]
    [InlineData("plain", "https://{http}", false)]
    [InlineData("brief", "{http}/held", false)]
    [InlineData("only_ip6", "{http}", false)]
    [InlineData("teapot", "{http}/status/418", true)]
    [InlineData("teapot", "{http}", false)]
    [InlineData("stay", "{http}/hops/1", false)]
    [InlineData("stay_302", "{http}/hops/1", true)]
    [InlineData("head", "{http}", true)]
    [InlineData("post", "{http}/echo", true)]
    [InlineData("post", "{http}/redirect/307?to=/echo", true)]
    [InlineData("post", "{http}/redirect/303?to=/", false)]
    [InlineData("typed_get", "{http}/echo", true)]
    [InlineData("hyphens", "{http}", true)]
    [InlineData("login", "{http}/private", true)]
    [InlineData("login", "{http}/redirect/301?to=/private", true)]
    [InlineData("needs_text", "{http}", true)]
    [InlineData("needs_text", "{http}/status/200", false)]
    [InlineData("needs_end", "{http}", false)]
    [InlineData("needs_line_end", "{http}", true)]
    [InlineData("forbids_text", "{http}", false)]
    [InlineData("needs_header", "{http}", true)]
    [InlineData("needs_header", "{http}/status/200", false)]
    [InlineData("forbids_header", "{http}", false)]
    [InlineData("forbids_header", "{http}/status/200", true)]
    [InlineData("gzip", "{http}/gzip", true)]
    [InlineData("small", "{http}", true)]
    [InlineData("small", "{http}/endless", false)]
    [InlineData("needs_tls", "https://{https}", true)]
    [InlineData("needs_tls", "{http}/redirect/308?to=https://{https}", true)]
    [InlineData("needs_tls", "{http}", false)]
    [InlineData("needs_tls", "https://{expired}", false)]
    [InlineData("forbids_tls", "https://{https}", false)]
    [InlineData("forbids_tls", "https://{https}/redirect/302?to=http://{http}", true)]
    [InlineData("careless", "https://{expired}", true)]
    [InlineData("other_name", "https://{https}", false)]
    [InlineData("tls12", "https://{https}", true)]
    [InlineData("needs_http2", "https://{https}", true)]
    [InlineData("needs_http2", "{http}", false)]
    [InlineData("connect", "{mail}", true)]
    [InlineData("connect", "{closed}", false)]
    [InlineData("handshake", "{https}", true)]
    [InlineData("handshake", "{expired}", false)]
    [InlineData("starttls", "{mail}", true)]
    [InlineData("banner", "{mail}", false)]
    [InlineData("records", "{udp}", true)]
    [InlineData("soa", "{tcp}", true)]
    [InlineData("soa", "{closed}", false)]
    [InlineData("over_tls", "{dot}", true)]
    [InlineData("absent", "{udp}", false)]
    [InlineData("absent_as_wished", "{udp}", true)]
    [InlineData("addresses", "{udp}", true)]
    [InlineData("some", "{udp}", true)]
    [InlineData("all", "{udp}", false)]
    [InlineData("none", "{udp}", false)]
    [InlineData("not_all", "{udp}", false)]
    [InlineData("all_match", "{udp}", true)]
    [InlineData("authority", "{udp}", false)]
    [InlineData("ping", "127.0.0.1", true)]
    public async Task The_verdict_metric_names_and_values_match_blackbox_exporter(
        string module, string target, bool isUp)
    {
        var (theirs, ours, text) = await bench.ScrapeAsync(module, target);

        Assert.Equal(isUp ? 1 : 0, theirs["probe_success"]);
        Assert.True(theirs["probe_success"] == ours["probe_success"], text);
        Assert.Equal(Describe(theirs), Describe(ours));
    }

    private static string Describe(Dictionary<string, double> samples) => string.Join('\n', samples
        .Where(sample => !Newer.Any(sample.Key.StartsWith))
        .Select(sample => sample.Key.Contains("duration") || sample.Key.Contains("lookup") ? sample.Key : $"{sample}")
        .Order());
}
