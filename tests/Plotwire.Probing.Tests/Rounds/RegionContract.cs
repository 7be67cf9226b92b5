using Microsoft.Extensions.DependencyInjection;
using Plotwire.Functions.Api.Contract;
using Plotwire.Monitoring.Monitors;

namespace Plotwire.Probing.Tests.Rounds;

public sealed class RegionsOnSqlite() : RegionContract(onFirestore: false);

[Slow]
public sealed class RegionsOnFirestore() : RegionContract(onFirestore: true);

/// <summary>Tests of verdicts from several regions. Every back end must pass them.</summary>
public abstract class RegionContract(bool onFirestore) : FleetTest(onFirestore)
{
    [Fact]
    public async Task A_region_that_cannot_probe_does_not_hide_a_verdict_that_is_in_progress()
    {
        await Fleet.AddAsync("web", $"{Site.Url}/held", monitor => monitor with { Regions = Regions[..2] });
        await SaveModulesAsync();
        var slow = StartIn("us").RunAsync(default);
        await Eventually.TrueAsync(() => Site.Count("/held") == 1);

        Fleet.Clock.Advance(TimeSpan.FromSeconds(2));
        await Fleet.Start("REGION=eu", "PROBE_REGIONS=us,eu", OtherKey).RunAsync(default);
        Site.Hold.SetResult();
        await slow;

        var monitor = (await Fleet.Monitors.GetAsync(Fleet.Workspace, "web", default))!;
        var view = MonitorResponse.From(
            monitor, Assert.Single(await Fleet.PointsAsync("web")), Fleet.Clock.GetUtcNow());
        Assert.Equal((MonitorState.Up, MonitorState.Up), (monitor.Status!.State, view.State));
    }

    [Theory]
    [InlineData("+++", null, "+")]
    [InlineData("-++", null, "+")]
    [InlineData("-+-", null, "-")]
    [InlineData("++-", 1, "-")]
    [InlineData("--+", 3, "+")]
    [InlineData("-- ", null, "-")]
    public async Task Regions_give_one_verdict_as_soon_as_it_is_certain(string votes, int? quorum, string verdict)
    {
        await Fleet.AddAsync("web", Site.Url, monitor => monitor with { Regions = Regions, Quorum = quorum });

        await VoteAsync([.. Regions.Select(StartIn)], votes);

        Assert.Equal(verdict, await Fleet.HistoryAsync("web"));
        Assert.Equal(verdict == "+" ? MonitorState.Up : MonitorState.Down, (await Fleet.StatusAsync("web"))!.State);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(60, false)]
    [InlineData(1, true)]
    [InlineData(60, true)]
    public async Task Missing_votes_delay_the_verdict_by_one_tick_and_hide_no_outage(int minutes, bool restarts)
    {
        var interval = TimeSpan.FromMinutes(minutes);
        await Fleet.AddAsync("web", Site.Url, monitor => monitor with { Regions = Regions, Interval = interval });
        var rounds = Array.ConvertAll(Regions, StartIn);

        await VoteAsync(rounds, " - ");
        Assert.Empty(await Fleet.PointsAsync("web"));
        await VoteAsync(restarts ? Array.ConvertAll(Regions, StartIn) : rounds, " - ");

        var verdict = Assert.Single(await Fleet.PointsAsync("web"));
        Assert.Equal("From eu (no word from us, asia): Answered 500, not 2xx.", verdict.Detail);
        Assert.Equal(minutes == 1 ? 2 : 1, Site.Requests.Count);
    }

    [Fact]
    public async Task With_split_and_missing_votes_each_interval_still_has_one_verdict_in_order()
    {
        await Fleet.AddAsync("web", Site.Url, monitor => monitor with { Regions = Regions });
        var rounds = Array.ConvertAll(Regions, StartIn);

        foreach (var votes in new[] { "+++", "-+ ", "-- ", "-  ", "+-+" })
        {
            await VoteAsync(rounds, votes);
        }

        Assert.Equal("++--+", await Fleet.HistoryAsync("web"));
        Assert.Equal([0, 1, 2, 3, 4], (await Fleet.PointsAsync("web")).Select(point => point.Time.Minute));
    }

    [Fact]
    public async Task Concurrent_votes_give_one_verdict_and_other_monitors_use_only_the_default_region()
    {
        await Fleet.AddAsync("all", $"{Site.Url}/all", monitor => monitor with { Regions = Regions });
        await Fleet.AddAsync("home", $"{Site.Url}/home");
        await Fleet.AddAsync("moved", $"{Site.Url}/moved", monitor => monitor with { Regions = ["gone", "lost"] });
        var rounds = Array.ConvertAll(Regions, StartIn);

        await Fleet.TickAsync(rounds);
        await Fleet.TickAsync(rounds);
        await Fleet.TickAsync(rounds[1..]);

        Assert.Equal(("+++", "++"), (await Fleet.HistoryAsync("all"), await Fleet.HistoryAsync("moved")));
        Assert.Equal((8, 2, 2), (Site.Count("/all"), Site.Count("/home"), Site.Count("/moved")));
    }
}
