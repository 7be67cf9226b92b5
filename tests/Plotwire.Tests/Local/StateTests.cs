using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Configuration;
using Plotwire.Core.Ports;
using Plotwire.Local;
using Plotwire.Local.Sqlite;

namespace Plotwire.Tests.Local;

public sealed class StateTests
{
    [Fact]
    public async Task Old_state_expires_and_only_datasets_receipts_and_parked_dead_letters_stay()
    {
        var clock = new SkippingClock();
        await using var server = await Server.StartAsync(services => services.AddSingleton<TimeProvider>(clock));
        await server.Api.UploadAsync("ACME.csv", Samples.Prices);
        await server.Api.UploadAsync("ACME.csv", Samples.Prices);
        await server.Api.SubmitAsync(Samples.Job(1) + new string(' ', 300_000));
        await server.PublishAsync(Topics.ChartJobs, "broken");
        await server.DrainAsync();
        var chart = (await server.Api.FinishedAsync("1"))["chart_url"];
        async Task<string[]> LeftAfterAsync(int days)
        {
            clock.Skipped = TimeSpan.FromDays(days);
            await server.Get<IEnumerable<IPeriodicTask>>().OfType<ExpiredDataCleanup>().Single().RunAsync(default);
            return [.. server.Get<SqliteDatabase>().Read(sql => sql.Query(
                "SELECT DISTINCT collection FROM documents UNION ALL SELECT bucket FROM objects ORDER BY 1", row =>
                    row.GetString(0)))];
        }

        Assert.Equal(
            ["charts", "claims", "data", "data", "datasets", "jobs", "letters", "receipts", "uploads", "uploads"],
            await LeftAfterAsync(7));
        Assert.Equal(["charts", "data", "datasets", "letters", "receipts"], await LeftAfterAsync(31));
        (await server.Api.GetAsync(chart)).Expect(200);
        Assert.Equal(["data", "datasets", "letters", "receipts"], await LeftAfterAsync(366));
        Assert.Single(Directory.GetFiles(Path.Combine(server.StatePath, "objects"), "*", SearchOption.AllDirectories));
        (await server.Api.PostAsync("/v1/render", Samples.PriceJob(2, "ACME"))).Expect(200);
    }

    [Fact]
    public async Task A_parked_callback_can_still_be_delivered_after_other_jobs_have_expired()
    {
        var clock = new SkippingClock();
        await using var server = await Server.StartAsync(
            services => services.AddSingleton<TimeProvider>(clock), "RETRY_SCHEDULE=1ms");
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(500);
        await server.Api.SubmitAsync(Samples.Job(1, server.Receiver.Url));
        await server.Api.DeadLettersAsync("state=parked");

        clock.Skipped = TimeSpan.FromDays(100);
        await server.Get<IEnumerable<IPeriodicTask>>().OfType<ExpiredDataCleanup>().Single().RunAsync(default);
        clock.Skipped = default;
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(200);
        await server.Api.PostAsync("/v1/dead-letters/replay?all=true");

        Assert.Equal("completed", (await server.Receiver.AcceptedAsync("1"))["status"]);
    }

    [Fact]
    public async Task A_file_that_a_crash_left_behind_is_deleted_at_the_next_start()
    {
        await using var server = await Server.StartAsync();
        await server.Api.UploadAsync("ACME.csv", Samples.Prices);
        var objects = Path.Combine(server.StatePath, "objects");
        var stray = Path.Combine(Directory.CreateDirectory(Path.Combine(objects, "aa")).FullName, new string('a', 32));
        await File.WriteAllTextAsync(stray, "half");
        var files = Directory.GetFiles(objects, "*", SearchOption.AllDirectories);
        Array.ForEach(files, file => File.SetLastWriteTimeUtc(file, DateTime.UtcNow.AddDays(-1)));

        await server.RestartAsync();
        await Eventually.TrueAsync(() => !File.Exists(stray));

        Assert.All(files.Except([stray]), file => Assert.True(File.Exists(file)));
    }

    [Fact]
    public async Task State_from_a_newer_release_is_refused_and_left_alone()
    {
        await using var server = await Server.StartAsync();
        await server.StopAsync();
        using (var sql = new SqliteSession(Path.Combine(server.StatePath, "plotwire.db")))
        {
            sql.Execute("PRAGMA user_version = 999");
        }

        Assert.Contains("newer Plotwire", (await Assert.ThrowsAsync<SettingsException>(server.RestartAsync)).Message);
    }

    private sealed class SkippingClock : TimeProvider
    {
        public TimeSpan Skipped { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Skipped;
    }
}
