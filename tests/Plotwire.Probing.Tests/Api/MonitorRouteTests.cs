using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Plotwire.Local.Sqlite;
using Plotwire.Monitoring.Monitors;
using Plotwire.Monitoring.Series;

namespace Plotwire.Probing.Tests.Api;

public sealed class MonitorRouteTests(SharedServer shared) : SiteTest(shared)
{
    [Fact]
    public async Task Serve_probes_each_second_and_shows_an_outage_and_its_end()
    {
        var created = await AddAsync("web", more: "\"interval\": \"1s\"");
        Assert.Equal(
            ("pending", "http_2xx", "/v1/monitors/web"),
            (created["state"], created["module"], created.Header("Location")));
        await InStateAsync("web", "up");

        Site.Status = 503;
        var down = await InStateAsync("web", "down");
        Site.Status = 200;
        var up = await InStateAsync("web", "up");

        Assert.Equal("Answered 503, not 2xx.", down["reason"]);
        Assert.InRange(up.Json.GetProperty("uptime").GetProperty("24h").GetDouble(), 1, 99);
        Assert.Equal("503", (await Api.GetAsync("/v1/monitors/web/results?state=down")).Items[0].Field("status_code"));
    }

    [Theory]
    [InlineData("\"name\": \"a b\"", "name")]
    [InlineData("\"target\": null", "target")]
    [InlineData("\"target\": \"ftp://127.0.0.1/\"", "target")]
    [InlineData("\"target\": \"http://ann:hush@SITE/\"", "target")]
    [InlineData("\"target\": \"127.0.0.1\", \"module\": \"tcp_connect\"", "target")]
    [InlineData("\"module\": \"icmp\"", "target")]
    [InlineData("\"module\": \"http_3xx\"", "module")]
    [InlineData("\"interval\": \"500ms\"", "interval")]
    [InlineData("\"interval\": \"1.5s\"", "interval")]
    [InlineData("\"interval\": \"2d\"", "interval")]
    [InlineData("\"interval\": \"often\"", "interval")]
    [InlineData("\"interval\": -5", "interval")]
    [InlineData("\"timeout\": \"5m\"", "timeout")]
    [InlineData("\"regions\": [\"mars\"]", "regions")]
    [InlineData("\"quorum\": 2", "quorum")]
    [InlineData("\"certificate_days\": 0", "certificate_days")]
    [InlineData("\"enabled\": \"yes\"", "enabled")]
    [InlineData("\"intervall\": \"1m\"", "intervall")]
    public async Task An_invalid_field_is_refused_and_named(string fields, string field)
    {
        string[] defaults = ["\"name\": \"web\"", "\"target\": \"http://SITE\""];
        var body = string.Join(", ", defaults.Where(given => !fields.Contains(given.Split(':')[0])).Append(fields));

        var refusal = (await Api.PostAsync("/v1/monitors", $"{{{body.Replace("SITE", Site.Authority)}}}")).Expect(422);

        Assert.Equal(("invalid_monitor", field), (refusal["code"], refusal["field"]));
        Assert.DoesNotContain("hush", refusal.Text);
        Assert.Empty((await Api.GetAsync("/v1/monitors")).Items);
    }

    [Fact]
    public async Task A_monitor_is_changed_disabled_deleted_and_restored_with_its_results()
    {
        await AddAsync("web", more: "\"interval\": 3600, \"timeout\": \"30s\"");
        await InStateAsync("web", "up");
        (await Api.PostAsync("/v1/monitors", $$"""{"name": "web", "target": "{{Site.Url}}"}""")).Expect(409);
        (await PatchAsync("web", """{"name": "other"}""")).Expect(422);

        var changed = (await PatchAsync("web", """{"timeout": null, "enabled": false}""")).Expect(200);
        (await Api.DeleteAsync("/v1/monitors/web")).Expect(204);

        Assert.Equal(
            ("disabled", "1h", false), (changed["state"], changed["interval"], changed.Text.Contains("timeout")));
        (await Api.GetAsync("/v1/monitors/web")).Expect(404);
        (await PatchAsync("web", "{}")).Expect(404);
        Assert.Empty((await Api.GetAsync("/v1/monitors")).Items);
        Assert.Single((await Api.GetAsync("/v1/monitors?state=deleted")).Items);
        Assert.Equal("disabled", (await Api.PostAsync("/v1/monitors/web/restore")).Expect(200)["state"]);
        Assert.Single((await Api.GetAsync("/v1/monitors/web/results")).Items);
    }

    [Fact]
    public async Task A_key_sees_only_its_own_monitors_and_modules()
    {
        (await Api.PutAsync("/v1/probe-modules", "modules: {mine: {prober: http}}")).Expect(200);
        await AddAsync("web");
        var other = await Server.Api.ForWorkspaceAsync($"not-{Workspace}");

        Assert.Empty((await other.GetAsync("/v1/monitors")).Items);
        (await other.GetAsync("/v1/monitors/web/results")).Expect(404);
        (await other.PostAsync("/v1/monitors/web/test")).Expect(404);
        (await other.DeleteAsync("/v1/monitors/web")).Expect(404);
        (await other.GetAsync("/v1/probe-modules/versions/1")).Expect(404);
        (await other.GetAsync($"/probe?module=mine&target={Site.Url}")).Expect(400);
    }

    [Theory]
    [InlineData("", "a b c d e")]
    [InlineData("state=down", "b d e")]
    [InlineData("enabled=false", "c")]
    [InlineData("q=STATUS/5", "d e")]
    [InlineData("module=icmp", "")]
    public async Task A_list_is_filtered_and_paged(string filter, string expected)
    {
        await AddAsync("c", more: "\"enabled\": false");
        (string Name, int Status)[] monitors = [("a", 200), ("b", 404), ("d", 500), ("e", 503)];
        await Task.WhenAll(monitors.Select(async monitor =>
        {
            await AddAsync(monitor.Name, $"/status/{monitor.Status}");
            await InStateAsync(monitor.Name, monitor.Status == 200 ? "up" : "down");
        }));

        Assert.Equal(expected, string.Join(' ', await AllAsync(Api, $"/v1/monitors?{filter}&limit=2", "name")));
    }

    [Fact]
    public async Task A_test_probes_at_once_and_records_nothing()
    {
        await using var secure = new Site(Certificates.Issue(3));
        await Api.PutAsync(
            "/v1/probe-modules", "modules: {lax: {prober: http, http: {tls_config: {insecure_skip_verify: on}}}}");
        await Api.PostAsync("/v1/monitors", $$"""
            {"name": "web", "target": "{{secure.Url}}", "module": "lax", "certificate_days": 7, "enabled": false,
             "interval": "1h"}
            """);

        var result = (await Api.PostAsync("/v1/monitors/web/test")).Expect(200);

        Assert.Equal(("down", "200"), (result["state"], result["status_code"]));
        Assert.EndsWith("in 3 days.", result["reason"]);
        Assert.Empty((await Api.GetAsync("/v1/monitors/web/results")).Items);
        await PatchAsync("web", """{"enabled": true, "certificate_days": null}""");
        Assert.Equal(result["certificate_expires_at"], (await InStateAsync("web", "up"))["certificate_expires_at"]);
    }

    [Fact]
    public async Task Uptime_has_three_windows_and_results_are_paged_newest_first()
    {
        await AddAsync("web", more: "\"enabled\": false");
        var now = DateTimeOffset.UtcNow;
        (int HoursAgo, bool Failed)[] probes =
            [(800, true), (400, true), (100, true), (50, false), (5, false), (2, false)];
        await Server.Get<SeriesStore>().AppendAsync(
            SeriesKey.OfMonitor(Workspace, "web"),
            probes.Select(probe =>
                new SeriesPoint(now.AddHours(-probe.HoursAgo), probe.HoursAgo) { Failed = probe.Failed }),
            idempotencyKey: null,
            default);

        Assert.Equal("""{"24h":100,"7d":75,"30d":60}""", (await Api.GetAsync("/v1/monitors/web"))["uptime"]);
        Assert.Equal(["2", "5"], await AllAsync(Api, "/v1/monitors/web/results?limit=9", "response_ms"));
        Assert.Equal(
            ["2", "5", "50", "100"], await AllAsync(Api, "/v1/monitors/web/results?window=7d&limit=3", "response_ms"));
        Assert.Equal(
            ["100", "100", "100", "0", "0"],
            await AllAsync(Api, "/v1/monitors/web/hours?window=30d&limit=2", "uptime"));
        (await Api.GetAsync("/v1/monitors/web/results?window=long")).Expect(400);
    }

    [Fact]
    public async Task A_monitor_that_nobody_probes_is_unknown_and_not_up()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var server = await Server.StartAsync(
            services => services.AddSingleton<TimeProvider>(clock), "PROBE_REGIONS=far,here", "REGION=here");
        await server.Api.PostAsync("/v1/monitors", $$"""{"name": "web", "target": "{{Site.Url}}"}""");
        await server.Get<SeriesStore>().AppendAsync(
            SeriesKey.OfMonitor("default", "web"),
            [new SeriesPoint(clock.GetUtcNow(), 5)],
            idempotencyKey: null,
            default);
        Assert.Equal("up", (await server.Api.GetAsync("/v1/monitors/web"))["state"]);

        clock.Advance(TimeSpan.FromMinutes(6));

        var monitor = await server.Api.GetAsync("/v1/monitors/web");
        Assert.Equal("unknown", monitor["state"]);
        Assert.Contains("Is RunProbes running?", monitor["reason"]);
    }

    [Fact]
    public async Task Serve_writes_no_claim_for_its_rounds_and_still_takes_the_schedulers_tick()
    {
        await using var server = await Server.StartAsync("ICMP=false");
        long Claims() => server.Get<SqliteDatabase>()
            .Read(
                sql => sql.Query("SELECT count(*) FROM documents WHERE collection = 'claims'", row => row.GetInt64(0)))
            .Single();

        await server.Api.PostAsync("/v1/monitors", """{"name": "ping", "target": "127.0.0.1", "module": "icmp"}""");
        await Eventually.GetAsync(
            () => server.Api.GetAsync("/v1/monitors/ping"), ping => ping["state"] == "unsupported");
        Assert.Equal(0, Claims());

        await server.PublishAsync("probe-ticks", "tick");
        await server.DrainAsync();
        Assert.Equal(1, Claims());
        Assert.Equal("unsupported", (await server.Api.PostAsync("/v1/monitors/ping/test"))["state"]);
        Assert.Equal(
            "probe_unsupported",
            (await server.Api.GetAsync("/probe?module=icmp&target=127.0.0.1")).Expect(501)["code"]);
    }

    [Fact]
    public async Task Without_the_monitor_module_the_routes_return_501_and_blackbox_yml_is_an_ordinary_upload()
    {
        await using var server = await Server.StartAsync("MODULES=core");

        Assert.Equal("module_not_deployed", (await server.Api.GetAsync("/v1/monitors")).Expect(501)["code"]);
        Assert.Equal("pending", (await server.Api.PutAsync("/v1/uploads/blackbox.yml", "modules: {}"))["status"]);
        Assert.Null(await server.Get<MonitorStore>().ReadListVersionAsync(default));
    }

    [Fact]
    public async Task The_probe_route_takes_the_exporters_parameters_and_Prometheuss_timeout()
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Add("Authorization", $"Bearer {Server.AdminKey}");
        http.DefaultRequestHeaders.Add("X-Prometheus-Scrape-Timeout-Seconds", "9.5");

        var metrics = await http.GetStringAsync($"{Api.Url}/probe?target={Site.Url}&hostname=shop.test");

        Assert.Contains("probe_timeout_seconds 9\n", metrics);
        Assert.Equal("shop.test", Site.Requests.Single().Headers["Host"]);
        Assert.Equal("target", (await Api.GetAsync("/probe")).Expect(400)["field"]);
        Assert.Contains(
            "probe_success 0", (await Api.GetAsync("/probe?target=::&module=tcp_connect")).Expect(200).Text);
    }

    [Fact]
    public async Task The_command_line_manages_monitors_and_probe_modules()
    {
        var key = await Server.Api.PostAsync("/v1/keys", $$"""{"workspace": "{{Workspace}}"}""");
        using var tool = new CliRunner($"URL={Api.Url}", $"KEY={key["key"]}");
        async Task<string> RunAsync(int exitCode, string line) =>
            (await tool.RunAsync(line.Split(' '))).Expect(exitCode).Output;
        tool.Folder.Write("blackbox.yml", "modules: {teapot: {prober: http, http: {valid_status_codes: [418]}}}");

        Assert.Contains("Version 1 of the probe modules", await RunAsync(0, "upload blackbox.yml"));
        await RunAsync(0, $"monitors add web {Site.Url} --module teapot --interval 1h --regions local");
        await InStateAsync("web", "down");
        Assert.Contains("Monitor web is down. Answered 200, not 418.", await RunAsync(1, "monitors test web"));
        Assert.Matches("web +down +1h +teapot", await RunAsync(0, "monitors list --state down"));
        await RunAsync(0, "monitors change web --module default");
        await InStateAsync("web", "up");
        Assert.Contains("uptime 24h: 50%", await RunAsync(0, "monitors show web"));
        Assert.Matches(@"(?s)up .* down ", await RunAsync(0, "monitors results web"));
        Assert.Contains("deleted", await RunAsync(0, "monitors delete web --json"));
        Assert.Equal("Version 1 is active: teapot\n", await RunAsync(0, "probe-modules load blackbox.yml"));

        tool.Folder.Write("blackbox.yml", "modules: {web: {prober: http}, rpc: {prober: grpc}}");
        foreach (var line in new[] { "probe-modules load blackbox.yml", "probe-modules list", "upload blackbox.yml" })
        {
            var run = (await tool.RunAsync(line.Split(' '))).Expect(0);
            Assert.Contains("warning: The module rpc is skipped: line 1: modules.rpc.prober is grpc", run.Errors);
        }
    }

    private static async Task<List<string>> AllAsync(Client api, string path, string field)
    {
        var (values, cursor) = (new List<string>(), "");
        do
        {
            var page = (await api.GetAsync($"{path}&cursor={cursor}")).Expect(200);
            values.AddRange(page.Items.Select(item => item.Field(field)));
            cursor = page["next"];
        }
        while (cursor != "");

        return values;
    }
}
