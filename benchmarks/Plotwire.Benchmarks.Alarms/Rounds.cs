using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Plotwire.Core.Ports;
using Plotwire.Functions.EvaluateAlarms;
using Plotwire.Functions.RunProbes;
using Plotwire.Google.Tests.Services;
using Plotwire.Local;
using Plotwire.Local.Documents;
using Plotwire.Monitoring.Series;

namespace Plotwire.Benchmarks;

/// <summary>Times full rounds on the real host: all probes, all alarms, and delivery of the notices.</summary>
internal static class Rounds
{
    // The maximum number of points in a series head, which is the most expensive case to read and write.
    private const int EarlierResults = 300;

    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(1);
    private static readonly ParallelOptions Setup = new() { MaxDegreeOfParallelism = 8 };

    public static async Task MeasureAsync(Targets targets, Uri? firestore)
    {
        var clock = new ManualClock();
        await using var google = firestore is null ? null : GooglePorts.OnFirestore(firestore);
        await using var inbox = new Inbox();
        await using var server = await Server.StartAsync(services => services
            .RemoveAll<IPeriodicTask>()
            .AddSingleton<TimeProvider>(clock)
            .AddSingleton<IDocumentStore>(local => new CountingStore(
                google?.GetRequiredService<IDocumentStore>() ?? local.GetRequiredService<SqliteDocumentStore>())));
        await inbox.AddChannelsAsync(server.Api, "team");
        await Parallel.ForAsync(
            0, Targets.Count, Setup, async (index, _) => await AddMonitorAndAlarmAsync(server, index, targets, clock));

        var store = (CountingStore)server.Get<IDocumentStore>();
        (string, bool)[] rounds =
            [("A tenth hang", true), ("They still do", true), ("They recover", false), ("All is well", false)];
        foreach (var (name, areHanging) in rounds)
        {
            targets.AreHanging = areHanging;
            clock.Advance(Interval);
            store.TakeCounts();

            var watch = Stopwatch.StartNew();
            await server.Get<ProbeRound>().RunAsync(default);
            var (probing, probeCounts) = (watch.Elapsed.TotalSeconds, store.TakeCounts());
            await server.Get<AlarmRound>().RunAsync(default);
            await server.DrainAsync();
            var total = watch.Elapsed.TotalSeconds;

            Console.WriteLine(
                $"{name}: {total:F1} s. {string.Join("; ", inbox.Take().Select(notice => notice.Subject))}");
            Console.WriteLine(
                $"  probes {probing:F1} s, {probeCounts}; alarms {total - probing:F1} s, {store.TakeCounts()}");
        }
    }

    private static async Task AddMonitorAndAlarmAsync(Server server, int index, Targets targets, ManualClock clock)
    {
        var name = $"site-{index}";
        var earlier = Enumerable.Range(1, EarlierResults).Reverse()
            .Select(back => new SeriesPoint(clock.GetUtcNow() - (Interval * (back - 1)), 12.345) { Status = 200 });
        await server.Get<SeriesStore>().AppendAsync(
            SeriesKey.OfMonitor("default", name), earlier, idempotencyKey: null, default);
        (await server.Api.PostAsync(
            "/v1/monitors",
            $$"""{"name": "{{name}}", "target": "{{targets.UrlOf(index)}}", "timeout": "5s"}""")).Expect(201);
        (await server.Api.PostAsync(
            "/v1/alarms",
            $$"""{"name": "{{name}}", "channels": ["team"], "conditions": {"monitor": "{{name}}"} }""")).Expect(201);
    }
}
