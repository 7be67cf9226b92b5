using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Documents;
using Plotwire.Core.Ports;
using Plotwire.Functions.EvaluateAlarms;
using Plotwire.Tests.Faults;

namespace Plotwire.Alarms.Tests.Lifecycle;

[Slow]
public sealed class FaultTests() : AlarmHostTest(onFirestore: false)
{
    private readonly PortFaultInjector _injector = new();

    /// <summary>
    /// Fails each call that a round makes to a port, in turn, both before and after it has taken effect.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Whichever_call_fails_each_alarm_is_notified_once_when_it_fires_and_once_when_it_ends(int alarms)
    {
        (await Api.PutAsync("/v1/alarm-policy", """{"storm_size": 2}""")).Expect(200);
        string[] names = [.. Enumerable.Range(0, alarms).Select(index => $"alarm{index}")];
        foreach (var name in names)
        {
            await AlarmAsync(
                """{"metric": "m", "aggregate": "last", "operator": ">", "threshold": 0, "window": "1h"}""",
                name: name);
        }

        var calls = (await RunWithFaultAsync(1, null)).Calls.Union((await RunWithFaultAsync(0, null)).Calls).ToList();
        Assert.Contains("Api publish notifications #1", calls);

        foreach (var fault in calls.SelectMany(call => new[] { (call, false), (call, true) }))
        {
            var (fired, ended) = (await RunWithFaultAsync(1, fault), await RunWithFaultAsync(0, fault));

            Assert.True(fired.HasStruck || ended.HasStruck, $"{fault} never happened");
            foreach (var name in names)
            {
                var start = Assert.Single(fired.Received, notice => $"{notice.Subject}{notice.Text}".Contains(name));
                var end = Assert.Single(
                    ended.Received, notice => notice["state"] == "resolved" && notice["incident"] == start["incident"]);
                Assert.Contains(name, $"{end.Subject}{end.Text}");
                Assert.Equal("triggered announced resolved", await HistoryAsync(name));
            }
        }
    }

    [Fact]
    public async Task A_notice_goes_out_although_its_chart_cannot_be_stored()
    {
        await AlarmAsync("""{"metric": "m", "operator": ">", "threshold": 0}""");
        await PostAsync("m", 1);
        _injector.FailWhen(call => call.Contains("write Charts"));

        var notice = Assert.Single(await RoundAsync());

        Assert.Null(notice.ChartUrl);
        Assert.NotEmpty((await Api.GetAsync("/v1/incidents")).Items[0].List("events")[1].Field("chart_error"));
    }

    [Fact]
    public async Task A_round_in_which_nothing_happens_reads_each_series_once_and_writes_nothing()
    {
        await MonitorAsync();
        await ProbeAsync("...");
        await PostAsync("m", 1);
        await AlarmAsync("""{"monitor": "shop"}""");
        await AlarmAsync("""{"metric": "m", "operator": ">", "threshold": 5}""", name: "b");
        await AlarmAsync("""{"metric": "m", "absent_for": "1h"}""", name: "c");
        await AlarmAsync("""{"metric": "m", "on": "first_of_kind"}""", name: "d");
        await RoundAsync();
        _injector.FailWhen(_ => false);

        await RoundAsync();

        Assert.Equal(["Api get series #1", "Api get series #2", "Api query alarms #1"], _injector.Calls.Order());
    }

    [Fact]
    public async Task While_nothing_can_be_sent_an_outbox_stops_growing_and_no_event_is_lost()
    {
        await AlarmAsync("""{"metric": "m", "on": "every_event"}""");
        _injector.FailWhen(call => call.Contains("publish notifications"));
        for (var round = 0; round < 10; round++)
        {
            await PostAsync("m", 1);
            await Assert.ThrowsAsync<BackendException>(RoundAsync);
        }

        _injector.FailWhen(_ => false);

        Assert.Equal(4, (await RoundAsync()).Count);
        await ExpectAsync("Error: m reported 6 events (a)");
    }

    [Fact]
    public async Task Stored_alarms_that_cannot_be_read_stop_no_other_and_are_each_reported()
    {
        var stored = new DocumentCollection<Alarm>(Server.Get<IDocumentStore>(), Alarm.Schema);
        foreach (var name in new[] { "a", "broken-1", "broken-2" })
        {
            await AlarmAsync("""{"metric": "m", "on": "every_event"}""", name: name);
        }

        foreach (var alarm in await Server.Get<AlarmStore>().WatchedAsync(default).ToListAsync())
        {
            var broken = alarm.Value with { Definition = JsonElement.Parse("""{"conditions": 1}""") };
            await stored.UpdateAsync(alarm.Id, _ => broken.Name == "a" ? null : broken, default);
        }

        await PostAsync("m", 1);
        var failure = await Record.ExceptionAsync(RoundAsync);
        await Server.DrainAsync();

        Assert.EndsWith("(a)", Assert.Single(Inbox.Take()).Subject);
        Assert.All(["broken-1", "broken-2"], name => Assert.Contains(name, failure?.Message + Server.Logs));
    }

    protected override void Customize(IServiceCollection services) => _injector.Install(services);

    private async Task<(List<ReceivedNotice> Received, string[] Calls, bool HasStruck)> RunWithFaultAsync(
        int value, (string Call, bool After)? fault)
    {
        AdvanceClock("10m");
        await PostAsync("m", value);
        _injector.FailWhen(call => call == fault?.Call, fault?.After ?? false);
        var failure = await Record.ExceptionAsync(() => Server.Get<AlarmRound>().RunAsync(default));
        Assert.True(failure is null or BackendException, $"{failure}");
        var calls = _injector.Calls.Where(call => call.StartsWith("Api", StringComparison.Ordinal)).ToArray();
        var hasStruck = _injector.HasInjectedFault;
        _injector.FailWhen(_ => false);

        AdvanceClock("1m");
        var received = await RoundAsync();
        AdvanceClock("1m");
        return ([.. received, .. await RoundAsync()], calls, hasStruck);
    }
}
