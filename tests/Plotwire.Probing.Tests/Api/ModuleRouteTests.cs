using System.Text;
using Plotwire.Core.Ports;
using Plotwire.ProbeModules.Storage;

namespace Plotwire.Probing.Tests.Api;

public sealed class ModuleRouteTests(SharedServer shared) : SiteTest(shared)
{
    private const string Broken = "modules:\n  it:\n    prober: http\n    http:\n      oauth2: {client_id: a}\n";

    [Fact]
    public async Task A_broken_file_is_refused_with_its_line_and_an_earlier_one_can_be_restored()
    {
        (await Api.PutAsync("/v1/probe-modules", Expecting(200))).Expect(200);
        (await Api.PutAsync("/v1/probe-modules", Expecting(418))).Expect(200);

        var refusal = (await Api.PutAsync("/v1/probe-modules", Broken)).Expect(422);

        Assert.Equal(("invalid_modules", "modules.it.http.oauth2"), (refusal["code"], refusal["field"]));
        Assert.Contains("line 5: ", refusal["detail"]);
        Assert.True(await PassesAsync(418));
        var restored = (await Api.PostAsync("/v1/probe-modules/versions/1/restore")).Expect(200);
        Assert.Equal(("3", "1"), (restored["version"], restored["restored_from"]));
        Assert.Equal((true, false), (await PassesAsync(200), await PassesAsync(418)));
        Assert.Equal("3", (await Api.PutAsync("/v1/probe-modules", Expecting(200)))["version"]);
    }

    [Fact]
    public async Task Uploading_the_file_reloads_it_and_the_receipt_reports_the_result()
    {
        var good = await Api.UploadAsync("blackbox.yml", Expecting(418));
        var bad = await Api.UploadAsync("blackbox.yml", Broken);

        Assert.Equal(("processed", "failed", "invalid_modules"), (good["status"], bad["status"], bad["error_code"]));
        Assert.Contains("line 5: modules.it.http.oauth2 is not supported", bad["error_message"]);
        Assert.True(await PassesAsync(418));
        (await Api.PutAsync("/v1/uploads/blackbox.yml", new byte[300_000])).Expect(413);
    }

    [Fact]
    public async Task A_file_written_to_the_bucket_is_loaded_unless_a_newer_version_exists()
    {
        var write = new ObjectWrite(Bucket.Uploads, $"workspaces/{Workspace}/blackbox.yml", "text/plain");
        using var content =
            new MemoryStream([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Expecting(418))]);
        await Server.Get<IObjectStore>().WriteAsync(write, content, default);
        Assert.Equal("processed", (await Api.ReceiptAsync("blackbox.yml"))["status"]);

        await Server.Get<ProbeModuleStore>().SaveAsync(
            Workspace, Expecting(200), DateTimeOffset.UtcNow.AddHours(-1), default);

        Assert.True(await PassesAsync(418));
    }

    [Fact]
    public async Task A_password_is_sent_to_the_target_and_never_appears_in_listings_logs_or_on_disk()
    {
        await using var server = await Server.StartAsync();
        var password = Guid.NewGuid().ToString("N");
        await server.Api.UploadAsync(
            "blackbox.yml", $"modules: {{it: {{prober: http, http: {{bearer_token: {password}}}}}}}");

        string[] paths =
            [$"/probe?module=it&target={Site.Url}", "/v1/probe-modules", "/v1/probe-modules/versions/1", "/v1/audit"];
        var answers =
            await Task.WhenAll(paths.Select(async path => (await server.Api.GetAsync(path)).Expect(200).Text));
        await server.StopAsync();

        var files = Directory.GetFiles(server.StatePath, "*", SearchOption.AllDirectories).Select(File.ReadAllText);
        Assert.Equal($"Bearer {password}", Site.Requests.Single().Headers["Authorization"]);
        Assert.DoesNotContain(password, string.Concat([.. answers, .. files, server.Logs]));
    }

    [Theory]
    [InlineData("modules: {}", "The module it is missing, and the monitor web uses it.")]
    [InlineData("modules: {it: {prober: icmp}}", "could no longer probe the target of the monitor web.")]
    [InlineData("modules: {it: {prober: grpc}, b: {prober: tcp}}", "not supported. The monitor web uses it.")]
    public async Task A_file_that_breaks_the_module_of_an_active_monitor_is_refused(string file, string why)
    {
        await Api.PutAsync("/v1/probe-modules", Expecting(200));
        await AddAsync("web", more: "\"module\": \"it\"");

        Assert.EndsWith(why, (await Api.PutAsync("/v1/probe-modules", file)).Expect(422)["detail"]);

        (await PatchAsync("web", """{"enabled": false}""")).Expect(200);
        (await Api.PutAsync("/v1/probe-modules", file)).Expect(200);
        (await PatchAsync("web", """{"enabled": true}""")).Expect(422);
    }

    [Fact]
    public async Task A_skipped_module_is_reported_everywhere_and_no_built_in_module_replaces_it()
    {
        const string File = "modules:\n  it: {prober: http}\n  http_2xx: {prober: http, http: {enable_http3: true}}";
        const string Warning = "The module http_2xx is skipped: line 3: modules.http_2xx.http.enable_http3 is not";

        var loaded = (await Api.PutAsync("/v1/probe-modules", File)).Expect(200);
        var receipt = await Api.UploadAsync("blackbox.yml", File);
        var listing = await Api.GetAsync("/v1/probe-modules");
        var version = await Api.GetAsync("/v1/probe-modules/versions/1");
        var probe = await Api.GetAsync($"/probe?target={Site.Url}");
        var monitor = await Api.PostAsync("/v1/monitors", $$"""{"name": "web", "target": "{{Site.Url}}"}""");

        Assert.All([loaded, receipt, listing, version], answer => Assert.Contains(Warning, answer["warnings"]));
        Assert.All([probe.Expect(400), monitor.Expect(422)], refusal => Assert.StartsWith(Warning, refusal["detail"]));
        Assert.Equal(("""["it"]""", "processed"), (loaded["names"], receipt["status"]));
        Assert.DoesNotContain("http_2xx", listing.Items.Select(module => module.Field("name")));
        Assert.True(await PassesAsync(200));
    }

    [Fact]
    public async Task A_monitor_with_certificate_days_keeps_a_module_that_uses_TLS()
    {
        (await Api.PostAsync("/v1/monitors", $$"""
            {"name": "web", "target": "{{Site.Authority}}", "module": "tls_connect", "certificate_days": 7}
            """)).Expect(201);

        var file = await Api.PutAsync("/v1/probe-modules", "modules: {tls_connect: {prober: tcp}}");
        var change = await PatchAsync("web", """{"module": "tcp_connect"}""");

        Assert.EndsWith("the monitor web has certificate_days.", file.Expect(422)["detail"]);
        Assert.Equal("certificate_days", change.Expect(422)["field"]);
    }

    [Fact]
    public async Task Concurrent_uploads_each_get_a_version_and_only_the_latest_are_kept()
    {
        const int Count = ProbeModuleStore.KeptVersions + 3;

        await Task.WhenAll(
            Enumerable.Range(200, Count).Select(status => Api.PutAsync("/v1/probe-modules", Expecting(status))));

        Assert.Equal(
            Enumerable.Range(4, ProbeModuleStore.KeptVersions).Reverse().Select(number => $"{number}"),
            (await Api.GetAsync("/v1/probe-modules/versions")).Items.Select(version => version.Field("version")));
    }

    private static string Expecting(int status) =>
        $"modules: {{it: {{prober: http, http: {{valid_status_codes: [{status}]}}}}}}";

    private async Task<bool> PassesAsync(int status) =>
        (await Api.GetAsync($"/probe?module=it&target={Site.Url}/status/{status}")).Text.Contains("probe_success 1");
}
