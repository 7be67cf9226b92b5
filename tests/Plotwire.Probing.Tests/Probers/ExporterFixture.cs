using System.Globalization;
using System.Text.RegularExpressions;
using Plotwire.Google.Tests.Network;

namespace Plotwire.Probing.Tests.Probers;

/// <summary>Runs targets on loopback, the real blackbox_exporter and Plotwire, both with the same modules.</summary>
public sealed partial class ExporterFixture(SharedServer shared) : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Site _plain = new();
    private readonly Site _secure = new(Certificates.Issue(30));
    private readonly Site _expired = new(Certificates.Issue(-1));
    private readonly ScriptedTcpServer _mail = ScriptedTcpServer.Mail(Certificates.Issue(30));
    private readonly NameServer _dns = new(Certificates.Issue(30));
    private readonly DeadPort _closed = new();
    private Task<(ServerProcess Exporter, Client Api)>? _started;

    /// <summary>Scrapes both, and returns each one's samples by name and labels.</summary>
    internal async Task<(Dictionary<string, double> Theirs, Dictionary<string, double> Ours, string Text)> ScrapeAsync(
        string module, string target)
    {
        var (exporter, api) = await (_started ??= StartAsync());
        var path = $"/probe?module={module}&target={Uri.EscapeDataString(Fill(target))}";
        var theirs = (await new Client(exporter.Url.AbsoluteUri.TrimEnd('/'), null).GetAsync(path)).Expect(200);
        var ours = await api.GetAsync(path);
        Assert.SkipWhen(ours.Status == 501, "This machine forbids ICMP.");
        return (SamplesIn(theirs.Text), SamplesIn(ours.Expect(200).Text), ours.Text);
    }

    public async ValueTask DisposeAsync()
    {
        if (_started is { IsCompletedSuccessfully: true })
        {
            await (await _started).Exporter.DisposeAsync();
        }

        await Task.WhenAll(new[] { _plain, _secure, _expired }.Select(site => site.DisposeAsync().AsTask()));
        _mail.Dispose();
        _dns.Dispose();
        _closed.Dispose();
        _folder.Dispose();
    }

    // The serial number label is removed, because only exporter releases newer than Debian's have it.
    private static Dictionary<string, double> SamplesIn(string text) => Sample().Matches(text).ToDictionary(
        sample => SerialNumber().Replace(sample.Groups[1].Value, ""),
        sample => double.Parse(sample.Groups[2].Value, CultureInfo.InvariantCulture));

    private string Fill(string target) => target
        .Replace("{http}", _plain.Authority)
        .Replace("{https}", _secure.Authority)
        .Replace("{expired}", _expired.Authority)
        .Replace("{mail}", _mail.Authority)
        .Replace("{udp}", _dns.Udp)
        .Replace("{tcp}", _dns.Tcp.Authority)
        .Replace("{dot}", _dns.Tls.Authority)
        .Replace("{closed}", _closed.Url.Authority);

    private async Task<(ServerProcess, Client)> StartAsync()
    {
        var program = Programs.Require("prometheus-blackbox-exporter");
        var modules = File.ReadAllText(Checkout.PathOf("tests/Plotwire.Probing.Tests/Probers/compared.yml"));
        var api = await shared.Server.Api.ForWorkspaceAsync("compared");
        var inline = modules.Replace("ca_file: CA", $"ca: {Certificates.Quoted(Certificates.AuthorityPem)}");
        (await api.PutAsync("/v1/probe-modules", inline)).Expect(200);

        _folder.Write("ca.pem", Certificates.AuthorityPem);
        _folder.Write("blackbox.yml", modules.Replace("ca_file: CA", $"ca_file: {_folder.PathOf("ca.pem")}"));
        var exporter = await ServerProcess.StartAsync(port => new ChildProcess(
            program, [$"--config.file={_folder.PathOf("blackbox.yml")}", $"--web.listen-address=127.0.0.1:{port}"]));
        return (exporter, api);
    }

    [GeneratedRegex(@"^(probe_.*) (\S+)$", RegexOptions.Multiline)]
    private static partial Regex Sample();

    [GeneratedRegex("serialnumber=\"[0-9a-f]*\",")]
    private static partial Regex SerialNumber();
}
