using Microsoft.Extensions.DependencyInjection;
using Plotwire.Functions.RunProbes;
using Plotwire.Monitoring.Monitors;
using Plotwire.ProbeModules.Storage;

namespace Plotwire.Probing.Tests.Rounds;

public sealed class RoundsOnSqlite() : RoundContract(onFirestore: false);

[Slow]
public sealed class RoundsOnFirestore() : RoundContract(onFirestore: true);

/// <summary>Tests of probe rounds with an injected clock. Every back end must pass them.</summary>
public abstract class RoundContract(bool onFirestore) : FleetTest(onFirestore)
{
    [Fact]
    public async Task Each_interval_gets_one_point_and_a_change_of_state_is_dated()
    {
        await Fleet.AddAsync("often", $"{Site.Url}/often");
        await Fleet.AddAsync(
            "seldom", $"{Site.Url}/seldom", monitor => monitor with { Interval = TimeSpan.FromMinutes(3) });
        var (round, start) = (Fleet.Start(), Fleet.Clock.GetUtcNow());

        foreach (var status in new[] { 200, 200, 503, 503, 200, 200, 200 })
        {
            Site.Status = status;
            await Fleet.TickAsync(round);
        }

        Assert.Equal(("++--+++", "+-+"), (await Fleet.HistoryAsync("often"), await Fleet.HistoryAsync("seldom")));
        Assert.Equal((7, 3), (Site.Count("/often"), Site.Count("/seldom")));
        Assert.Equal(new MonitorStatus(MonitorState.Up, start.AddMinutes(4)), await Fleet.StatusAsync("often"));
        var down = (await Fleet.PointsAsync("often"))[2];
        Assert.Equal((start.AddMinutes(2), 503, "Answered 503, not 2xx."), (down.Time, down.Status, down.Detail));
    }

    [Fact]
    public async Task Duplicate_ticks_and_restarts_neither_probe_nor_write_again()
    {
        await Fleet.AddAsync("web", Site.Url, monitor => monitor with { Interval = TimeSpan.FromMinutes(2) });
        var (one, other) = (Fleet.Start(), Fleet.Start());
        await Fleet.TickAsync(one, one);

        var (_, writes) = await Fleet.CountCallsAsync(() => Fleet.TickAsync(one, other, Fleet.Start()));
        await Fleet.TickAsync(one);
        await Fleet.TickAsync(other);

        Assert.Equal((0, "++", 2), (writes, await Fleet.HistoryAsync("web"), Site.Requests.Count));
    }

    [Fact]
    public async Task Instances_that_race_or_take_turns_leave_one_point_and_the_right_state()
    {
        await Fleet.AddAsync("web", Site.Url);
        var (one, other) = (Fleet.Start(), Fleet.Start());

        await Fleet.TickAsync(one, other, Fleet.Start());
        Site.Status = 500;
        await Fleet.TickAsync(other);
        Site.Status = 200;
        await Fleet.TickAsync(one);

        Assert.Equal("+-+", await Fleet.HistoryAsync("web"));
        Assert.Equal(
            new MonitorStatus(MonitorState.Up, Fleet.Clock.GetUtcNow().AddMinutes(-1)),
            await Fleet.StatusAsync("web"));
    }

    [Fact]
    public async Task A_tick_that_is_late_or_missed_neither_loses_the_next_nor_fills_the_gap()
    {
        await Fleet.AddAsync("web", Site.Url);
        var round = Fleet.Start();

        foreach (var seconds in new[] { 50, 10, 600 })
        {
            Fleet.Clock.Advance(TimeSpan.FromSeconds(seconds));
            await round.RunAsync(default);
        }

        Assert.Equal("+++", await Fleet.HistoryAsync("web"));
    }

    [Fact]
    public async Task A_probe_costs_one_read_and_one_write_and_a_round_one_read_more()
    {
        const int Count = 10;
        for (var number = 0; number < Count; number++)
        {
            await Fleet.AddAsync(
                $"web{number}", Site.Url, monitor => monitor with { Interval = TimeSpan.FromMinutes(2) });
        }

        var round = Fleet.Start();
        await Fleet.TickAsync(round);

        Assert.Equal((1, 0), await Fleet.CountCallsAsync(() => Fleet.TickAsync(round)));
        Assert.Equal((Count + 1, Count), await Fleet.CountCallsAsync(() => Fleet.TickAsync(round)));
        await Fleet.TickAsync(round);
        Assert.Equal(((3 * Count) + 2, Count), await Fleet.CountCallsAsync(() => Fleet.TickAsync(Fleet.Start())));
    }

    [Fact]
    public async Task Targets_that_hang_do_not_delay_other_probes_and_their_points_stay_in_order()
    {
        // More probes than ProbeStartLimiter has permits.
        var hanging = (2 * Environment.ProcessorCount) + 2;
        for (var number = 0; number < hanging; number++)
        {
            await Fleet.AddAsync(
                $"slow{number}", $"{Site.Url}/held", monitor => monitor with { Interval = TimeSpan.FromSeconds(1) });
        }

        await Fleet.AddAsync("quick", Site.Url, monitor => monitor with { Interval = TimeSpan.FromSeconds(1) });
        var round = Fleet.StartWith(isServe: true).GetRequiredService<ProbeRound>();
        var firstHold = Site.Hold;
        await round.StartAsync(default);
        await Eventually.TrueAsync(() => Site.Count("/held") == hanging);

        Site.Hold = new TaskCompletionSource();
        Site.Hold.SetResult();
        Fleet.Clock.Advance(TimeSpan.FromSeconds(1));
        await Eventually.GetAsync(() => round.StartAsync(default), hasStartedAll => hasStartedAll);
        await Eventually.GetAsync(
            () => Fleet.HistoryAsync("quick"), history => history == "++" && Site.Count("/held") == 2 * hanging);

        Assert.Empty(await Fleet.PointsAsync("slow0"));
        firstHold.SetResult();
        await round.FinishAsync();
        Assert.Equal([1, 2], (await Fleet.PointsAsync("slow0")).Select(point => point.Time.Second));
    }

    [Fact]
    public async Task While_the_store_is_slow_intervals_are_skipped_and_not_queued()
    {
        await Fleet.AddAsync("web", Site.Url);
        var (round, lag) = (Fleet.Start(), new TaskCompletionSource());
        Fleet.Lag = lag.Task;
        var writes = Fleet.Writes;
        await round.StartAsync(default);
        await Eventually.TrueAsync(() => Fleet.Writes > writes);

        Fleet.Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.False(await round.StartAsync(default));
        Fleet.Clock.Advance(TimeSpan.FromMinutes(1));
        var last = round.RunAsync(default);
        lag.SetResult();
        await last;

        Assert.Equal([0, 2], (await Fleet.PointsAsync("web")).Select(point => point.Time.Minute));
    }

    [Fact]
    public async Task A_change_takes_effect_at_the_next_tick_however_long_the_interval()
    {
        await Fleet.AddAsync(
            "web", $"{Site.Url}/status/404", monitor => monitor with { Interval = TimeSpan.FromDays(1) });
        var round = Fleet.Start();
        async Task ChangeAndTickAsync(Func<Monitor, Monitor> change)
        {
            await Fleet.Monitors.ChangeAsync(Fleet.Workspace, "web", change);
            await Fleet.TickAsync(round);
        }

        await round.RunAsync(default);
        Fleet.Clock.Advance(TimeSpan.FromSeconds(20));
        await ChangeAndTickAsync(monitor => monitor with { Target = Site.Url });
        await ChangeAndTickAsync(monitor => monitor with { Description = "No reason to probe" });
        Assert.Equal("-+", await Fleet.HistoryAsync("web"));

        await ChangeAndTickAsync(monitor => monitor with { IsDisabled = true, Interval = TimeSpan.FromMinutes(1) });
        await ChangeAndTickAsync(monitor => monitor with { IsDisabled = false });
        await ChangeAndTickAsync(monitor => monitor with { DeletedAt = Fleet.Clock.GetUtcNow() });
        Assert.Equal("-++", await Fleet.HistoryAsync("web"));

        Fleet.Clock.Advance(Monitor.RestorePeriod);
        Assert.Null(await Fleet.Monitors.GetAsync(Fleet.Workspace, "web", default));
    }

    [Fact]
    public async Task A_running_instance_uses_a_new_file_and_a_file_it_cannot_decrypt_gives_no_verdict()
    {
        await Fleet.AddAsync("web", $"{Site.Url}/status/418");
        var round = Fleet.Start();
        await Fleet.TickAsync(round);

        await Fleet.StartWith(isServe: false).GetRequiredService<ProbeModuleStore>().SaveAsync(
            Fleet.Workspace, "modules: {http_2xx: {prober: http, http: {valid_status_codes: [418]}}}", null, default);
        await Fleet.TickAsync(round);
        await Fleet.TickAsync(Fleet.Start(OtherKey));

        Assert.Equal("-+", await Fleet.HistoryAsync("web"));
        var stored = await Fleet.StatusAsync("web");
        Assert.Equal((MonitorState.Unknown, ProbeModuleSet.Unreadable), (stored!.State, stored.Reason));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Saving_or_restoring_a_file_again_encrypts_it_with_the_current_key(bool restores)
    {
        await Fleet.AddAsync("web", Site.Url);
        var first = await SaveModulesAsync();
        var both = Fleet.StartWith(isServe: false, $"{OtherKey},a-key-for-the-tests")
            .GetRequiredService<ProbeModuleStore>();
        Task<ProbeModuleVersion> AgainAsync() =>
            restores ? both.RestoreAsync(first, default) : both.SaveAsync(Fleet.Workspace, OwnModules, null, default);

        Assert.Equal((2, 2), ((await AgainAsync()).Number, (await AgainAsync()).Number));
        await Fleet.TickAsync(Fleet.Start(OtherKey));

        Assert.Equal("+", await Fleet.HistoryAsync("web"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_probe_that_failed_with_an_internal_error_is_retried_within_its_interval(int regions)
    {
        await Fleet.AddAsync(
            "web", Site.Url, monitor => monitor with { Interval = TimeSpan.FromDays(1), Regions = Regions[..regions] });
        await SaveModulesAsync(OtherKey);
        var rounds = Array.ConvertAll(Regions, StartIn);
        await Fleet.TickAsync(rounds);
        Assert.Equal(MonitorState.Unknown, (await Fleet.StatusAsync("web"))!.State);

        await SaveModulesAsync();
        await VoteAsync(rounds, "+++");
        await VoteAsync(rounds, "+++");

        // Two of three regions decide the verdict, so the third does not need to probe.
        Assert.Equal(("+", Math.Min(regions, 2)), (await Fleet.HistoryAsync("web"), Site.Requests.Count));
        Assert.Equal(MonitorState.Up, (await Fleet.StatusAsync("web"))!.State);
    }

    [Fact]
    public async Task An_unsupported_probe_leaves_no_point()
    {
        await Fleet.AddAsync("ping", "127.0.0.1", monitor => monitor with { Module = "icmp" });

        await Fleet.TickAsync(Fleet.Start("ICMP=false"));

        Assert.Empty(await Fleet.PointsAsync("ping"));
        Assert.Equal(MonitorState.Unsupported, (await Fleet.StatusAsync("ping"))!.State);
    }

    [Fact]
    public async Task A_point_that_could_not_be_stored_is_retried_within_its_interval()
    {
        await Fleet.AddAsync("web", Site.Url, monitor => monitor with { Interval = TimeSpan.FromHours(1) });
        var round = Fleet.Start();

        Fleet.FailingCollection = "series";
        await Fleet.TickAsync(round);
        Fleet.FailingCollection = null;
        await Fleet.TickAsync(round);
        await Fleet.TickAsync(round);

        Assert.Equal(("+", 2), (await Fleet.HistoryAsync("web"), Site.Requests.Count));
    }
}
