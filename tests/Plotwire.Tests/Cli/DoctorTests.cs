using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Cli.Client;
using Plotwire.Cli.Doctor;
using Plotwire.Core.Configuration;
using Plotwire.Local.Sqlite;

namespace Plotwire.Tests.Cli;

public sealed class DoctorTests
{
    [Fact]
    public async Task An_empty_folder_without_settings_passes_and_stays_empty()
    {
        using var tool = new CliRunner();

        var run = (await tool.RunAsync("doctor")).Expect(0);

        Assert.Matches(@"(?s)program +ok.*settings +ok.*api +skipped +.*plotwire serve", run.Output);
        Assert.Empty(Directory.GetFileSystemEntries(tool.Folder.Root));
    }

    [Fact]
    public async Task Doctor_passes_while_serve_runs_and_advises_starting_it_after_it_stops()
    {
        await using var prices = new Loopback(http => http.Response.WriteAsync(Samples.Prices));
        using var tool = new CliRunner();
        await using var serve = (await tool.ServeAsync()).Process;
        tool.Settings["PLOTWIRE_PRICE_URL"] = $"{prices.Url}{{symbol}}.csv?key=hush";
        tool.Settings["STORAGE_EMULATOR_HOST"] = prices.Url.Authority;

        var healthy = (await tool.RunAsync("doctor", "--json")).Expect(0);
        await serve.TerminateAsync();
        await serve.ExitAsync();
        var stopped = (await tool.RunAsync("doctor")).Expect(1);

        Assert.Equal(
            ["program ok", "settings ok", "state ok", "api ok", "key ok", "services ok", "smtp skipped", "prices ok"],
            ChecksOf(healthy).Select(check => $"{check.Field("check")} {check.Field("status")}"));
        Assert.Contains($"gave {Samples.Prices.Count('\n') - 1} rows for SPY", healthy.Output);
        Assert.Matches(@"(?s)state +ok.*api +failed.*-> Start `plotwire serve` in this folder", stopped.Output);
        Assert.DoesNotMatch("hush|pw_admin|whsec_", healthy.Output + healthy.Errors + stopped.Output);
    }

    [Fact]
    public async Task Every_fault_is_found_in_one_run_with_advice_and_without_a_secret()
    {
        using var dead = new DeadPort();
        using var tool = new CliRunner(
            "ADMIN_KEY=hush", "WEBHOOK_SECRET=whsec_hush!", "CHANNEL_KEY=hush", "LEASE=soon", "LOG_LEVEL=loud",
            "RETRY_SHEDULE=hush",
            $"URL=http://me:hush@{dead.Url.Authority}",
            $"PRICE_URL={dead.Url}{{symbol}}?key=hush",
            $"SMTP_URL=smtp://me:hush@{dead.Url.Authority}", $"PUBLIC_URL={dead.Url}hush");
        tool.Settings["PUBSUB_EMULATOR_HOST"] = dead.Url.Authority;
        tool.Folder.Write(".plotwire/plotwire.db", new string('x', 4_096));

        var run = (await tool.RunAsync("doctor", "--json")).Expect(1);

        var faults = ChecksOf(run).Where(check => check.Field("status") is "failed" or "warning")
            .Select(check => $"{check.Field("check")}: {check.Field("detail")} {check.Field("advice")}");
        Assert.Collection(
            faults,
            Says("settings: PLOTWIRE_WEBHOOK_SECRET"),
            Says("settings: PLOTWIRE_LEASE"),
            Says("settings: PLOTWIRE_CHANNEL_KEY"),
            Says("settings: PLOTWIRE_LOG_LEVEL"),
            Says("PLOTWIRE_RETRY_SHEDULE is not a setting.*PLOTWIRE_RETRY_SCHEDULE"),
            Says("PLOTWIRE_ADMIN_KEY is short"),
            Says("state: .*plotwire.db cannot be read.*restore"),
            Says("api: .*does not answer.*PLOTWIRE_URL"),
            Says("services: PUBSUB_EMULATOR_HOST.*gcloud"),
            Says("services: PLOTWIRE_PUBLIC_URL"),
            Says("smtp: .*PLOTWIRE_SMTP_URL"),
            Says("prices: .*PLOTWIRE_PRICE_URL"));
        Assert.DoesNotContain("hush", run.Output + run.Errors);

        static Action<string> Says(string pattern) => fault => Assert.Matches(pattern, fault);
    }

    [Fact]
    public async Task A_key_is_reported_as_admin_workspace_missing_unknown_or_rate_limited()
    {
        await using var server = await Server.StartAsync("RATE_LIMIT=2/1h");
        var member = (await server.Api.PostAsync("/v1/keys"))["key"];

        var results = new List<DoctorCheckResult>();
        foreach (var key in new[] { Server.AdminKey, member, null, "wrong", Server.AdminKey })
        {
            results.Add((await CheckApiAsync(new Uri(server.Api.Url), key)).Key);
        }

        Assert.Equal(
            [
                DoctorCheckStatus.Ok, DoctorCheckStatus.Ok, DoctorCheckStatus.Failed, DoctorCheckStatus.Failed,
                DoctorCheckStatus.Warning,
            ],
            results.Select(key => key.Status));
        Assert.Matches(
            "admin's.*one workspace.*no key.*revoked.*rate limit", string.Concat(results.Select(key => key.Detail)));
    }

    [Theory]
    [InlineData(200, "<html>", 0, "not as Plotwire's Api")]
    [InlineData(503, "", 0, "not ready")]
    [InlineData(200, """{"status":"ok"}""", 30, "differ by 30 min")]
    public async Task The_key_is_sent_only_to_a_ready_Api_and_clock_skew_is_reported(
        int status, string body, int minutesAhead, string detail)
    {
        var sawKey = false;
        await using var other = new Loopback(http =>
        {
            sawKey |= http.Request.Headers.Authorization.Count > 0;
            http.Response.StatusCode = status;
            http.Response.Headers.Date = $"{DateTimeOffset.UtcNow.AddMinutes(minutesAhead).AddSeconds(20):R}";
            return http.Response.WriteAsync(body);
        });

        var (api, _) = await CheckApiAsync(other.Url, "key");

        Assert.Contains(detail, api.Detail);
        Assert.Equal(minutesAhead > 0, sawKey);
    }

    [Theory]
    [InlineData(404, "", "--symbol")]
    [InlineData(401, "", "any key")]
    [InlineData(200, "Please sign in.", "any key")]
    [InlineData(503, "", "Try again")]
    public async Task Each_way_in_which_a_price_source_fails_has_its_advice(int status, string body, string advice)
    {
        await using var prices = new Loopback(http =>
        {
            http.Response.StatusCode = status;
            return http.Response.WriteAsync(body);
        });
        var settings = new Settings(Server.SettingsFrom($"PRICE_URL={prices.Url}{{symbol}}").GetValueOrDefault);

        Assert.Contains(advice, (await new ServiceChecks(settings).PricesAsync("SPY")).Advice);
    }

    [Fact]
    public void State_that_is_newer_damaged_or_open_to_others_is_found()
    {
        using var state = new TempFolder();
        using (var sql = new SqliteSession(state.PathOf("plotwire.db")))
        {
            sql.Execute("PRAGMA user_version = 999");
        }

        var secrets = state.Write("server.json", "{");
        Assert.Matches("server.json is damaged.*newer Plotwire", Details());

        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no file modes.");
        state.Write("server.json", """{"admin_key": "a", "webhook_secret": "b"}""");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(secrets, UnixFileMode.UserRead | UnixFileMode.OtherRead);
        }

        Assert.Contains("is not private", Details());

        string Details() => string.Concat(StateCheck.Run(state.Root).Select(result => result.Detail));
    }

    private static JsonElement[] ChecksOf(CliResult run) => JsonElement.Parse(run.Output).List("checks");

    private static async Task<(DoctorCheckResult Api, DoctorCheckResult Key)> CheckApiAsync(Uri url, string? key)
    {
        using var check = new ApiCheck(new ApiTarget(url, "--url", key, "--key"), Eventually.DefaultTimeout);
        return await check.RunAsync();
    }
}
