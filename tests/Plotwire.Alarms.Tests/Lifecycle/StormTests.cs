namespace Plotwire.Alarms.Tests.Lifecycle;

public sealed class StormsOnSqlite() : StormTests(onFirestore: false);

[Slow]
public sealed class StormsOnFirestore() : StormTests(onFirestore: true);

public abstract class StormTests(bool onFirestore) : AlarmHostTest(onFirestore)
{
    private const int Size = 8;

    [Fact]
    public async Task Simultaneous_incidents_send_one_message_whose_thread_resolves_with_the_last_incident()
    {
        await WatchAsync();

        await SetAsync(0..Size, 1);
        var storm = (await ExpectAsync("Error: 8 alarms firing"))[0];
        await SetAsync(0..6, 0);
        await ExpectAsync();
        AdvanceClock("1m");
        var partly = (await ExpectAsync("Recovering: 6 of 8 alarms are over"))[0];
        AdvanceClock("4m");
        await SetAsync(6..Size, 0);
        var over = (await ExpectAsync("Resolved: all 8 alarms are over"))[0];
        await ExpectAsync();

        Assert.All(Enumerable.Range(0, Size), index => Assert.Contains($"above 0 (a{index})", storm.Text));
        Assert.Contains("a7 is still firing", partly.Text);
        Assert.Equal(
            ["triggered", "triggered", "resolved"],
            new[] { storm, partly, over }.Select(notice => notice.Data.Field("state")));
        Assert.Single(new[] { storm, partly, over }.Select(notice => notice.Data.Field("thread")).Distinct());
        Assert.Equal("5 min", over["duration"]);
        Assert.Equal("triggered announced resolved", await HistoryAsync("a0"));
    }

    [Fact]
    public async Task The_first_four_successive_incidents_are_sent_at_once_and_the_rest_are_batched()
    {
        await WatchAsync();
        var received = new List<int>();
        for (var index = 0; index < Size; index++)
        {
            await SetAsync(index..(index + 1), 1);
            received.Add((await RoundAsync()).Count);
            AdvanceClock("2s");
        }

        // An incident that ends before the storm is announced is still listed.
        await SetAsync(7..8, 0);
        await ExpectAsync();
        AdvanceClock("45s");

        Assert.Equal([1, 1, 1, 1, 0, 0, 0, 0], received);
        Assert.Contains("(a7)", (await ExpectAsync("Error: 4 alarms firing"))[0].Text);
    }

    [Fact]
    public async Task A_storm_escalates_and_is_acknowledged_as_one()
    {
        await Inbox.AddChannelsAsync(Api, "pager");
        await WatchAsync(""", "escalation": [{"after": "5m", "channels": ["pager"]}], "repeat": "1h" """);
        await SetAsync(0..Size, 1);
        await RoundAsync();

        AdvanceClock("5m");
        await ExpectAsync("pager < Not acknowledged: 8 alarms firing");
        (await Api.PostAsync("/v1/alarms/a3/acknowledge")).Expect(200);
        await ExpectAsync("pager < Acknowledged: 8 alarms firing", "Acknowledged: 8 alarms firing");
        AdvanceClock("2h");
        await SetAsync(0..Size, 0);

        await ExpectAsync("pager < Resolved: all 8 alarms are over", "Resolved: all 8 alarms are over");
    }

    [Fact]
    public async Task Alarms_for_other_channels_are_not_part_of_the_storm()
    {
        await Inbox.AddChannelsAsync(Api, "pager");
        await WatchAsync();
        await ChangeAsync("""{"channels": ["pager"]}""", "a0");

        await SetAsync(0..Size, 1);

        await ExpectAsync("pager < Error: last of m0 over 1 d is 1, above 0 (a0)", "Error: 7 alarms firing");
    }

    [Fact]
    public async Task Members_that_fail_again_before_their_recovery_is_notified_form_one_new_storm()
    {
        await WatchAsync();
        await SetAsync(0..7, 1);
        await RoundAsync();
        AdvanceClock("40s");
        await SetAsync(0..6, 0);
        await ExpectAsync();
        AdvanceClock("10s");

        await SetAsync(0..Size, 1);

        await ExpectAsync("Error: 7 alarms firing");
    }

    private async Task WatchAsync(string more = "")
    {
        for (var index = 0; index < Size; index++)
        {
            await AlarmAsync(
                $$"""{"metric": "m{{index}}", "aggregate": "last", "operator": ">", "threshold": 0, "window": "1d"}""",
                more,
                $"a{index}");
        }
    }

    private Task SetAsync(Range which, int value) =>
        Task.WhenAll(Enumerable.Range(0, Size).Take(which).Select(index => PostAsync($"m{index}", value)));
}
