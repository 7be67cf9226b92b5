namespace Plotwire.Alarms.Tests.Conditions;

public sealed class UptimeOnSqlite() : UptimeTests(onFirestore: false);

[Slow]
public sealed class UptimeOnFirestore() : UptimeTests(onFirestore: true);

public abstract class UptimeTests(bool onFirestore) : AlarmHostTest(onFirestore)
{
    private const string Down = "Error: shop is down (a)";
    private const string Up = "Resolved: shop is up (a)";

    [Fact]
    public async Task Three_failures_in_a_row_send_one_notice_and_the_recovery_sends_one_with_the_duration()
    {
        await WatchAsync("""
            , "trigger_on": ["down", "up"], "consecutive_failures": 3
            """, """, "runbook_url": "https://wiki.example/shop" """);

        await ProbeAsync("..xx.xx");
        await ExpectAsync();
        Assert.Equal("pending", await StateAsync());

        await ProbeAsync("x");
        var fired = (await ExpectAsync(Down))[0];
        await ProbeAsync("x");
        await ExpectAsync();
        Assert.Equal("triggered", await StateAsync());

        await ProbeAsync(".");
        var resolved = (await ExpectAsync(Up))[0];
        await ExpectAsync();

        Assert.Contains("The status was 503.", fired.Text);
        Assert.Equal("2026-03-02 10:06:00 UTC", fired["started_at"]);
        Assert.Equal("https://wiki.example/shop", fired.Data.Field("link"));
        Assert.Equal("4 min", resolved["duration"]);
        Assert.Equal(fired.Data.Field("thread"), resolved.Data.Field("thread"));
        Assert.Equal("ok", await StateAsync());
    }

    [Fact]
    public async Task Resolving_needs_consecutive_successes_and_the_outage_ends_at_the_first_of_them()
    {
        await WatchAsync(""", "consecutive_successes": 2""");
        await ProbeAsync("..x");
        await ExpectAsync(Down);

        await ProbeAsync(".x.");
        await ExpectAsync();
        await ProbeAsync(".");

        Assert.Equal("3 min", (await ExpectAsync(Up))[0]["duration"]);
    }

    [Fact]
    public async Task An_outage_between_two_rounds_is_notified_once_and_one_before_the_alarm_existed_is_not()
    {
        await MonitorAsync();
        await ProbeAsync(".x.");
        await AlarmAsync("""{"monitor": "shop"}""");
        await ExpectAsync();

        await ProbeAsync("xx.");

        Assert.Equal("2 min", (await ExpectAsync(Down, Up))[1]["duration"]);
        await ExpectAsync();
    }

    [Fact]
    public async Task Slow_is_a_warning_that_worsens_to_down_within_one_incident()
    {
        await WatchAsync(""", "response_time": "800ms", "consecutive_failures": 2""", """, "severity": "critical" """);

        await ProbeAsync(".ss");
        var slow = (await ExpectAsync("Warning: shop is degraded (a)"))[0];
        await ProbeAsync("xx");
        var down = (await ExpectAsync("Critical: shop is down (a)"))[0];
        await ProbeAsync("ss");
        await ExpectAsync();
        await ProbeAsync(".");

        Assert.Equal("6 min", (await ExpectAsync(Up))[0]["duration"]);
        Assert.Contains("It answered in 900 ms, where 800 ms is the limit.", slow.Text);
        Assert.Equal(slow["incident"], down["incident"]);
    }

    [Theory]
    [InlineData("""["down"]""", "x", Down, null)]
    [InlineData("""["up"]""", "x", null, Up)]
    [InlineData("""["degraded", "up"], "response_time": "800ms" """, "x", null, null)]
    [InlineData("""["degraded", "up"], "response_time": "800ms" """, "s", "Warning: shop is degraded (a)", Up)]
    [InlineData("""["down", "up"]""", "4", null, null)]
    [InlineData("""["down", "up"], "status_codes": [404]""", "4", Down, Up)]
    [InlineData("""["down", "up"], "status_codes": ["4xx"]""", "4", Down, Up)]
    public async Task Only_the_states_in_trigger_on_are_notified(
        string triggers, string result, string? first, string? second)
    {
        await WatchAsync($""", "trigger_on": {triggers}""");

        await ProbeAsync($".{result}");
        await ExpectAsync(first is null ? [] : [first]);
        await ProbeAsync(".");
        await ExpectAsync(second is null ? [] : [second]);
    }

    [Fact]
    public async Task An_alarm_and_its_monitor_agree_on_when_results_are_stale_even_after_a_long_gap()
    {
        async Task<(string, string)> StatesAfterAsync(string time)
        {
            AdvanceClock(time);
            await ExpectAsync();
            return (await StateAsync(), (await Api.GetAsync("/v1/monitors/shop"))["state"]);
        }

        await WatchAsync("");
        await ProbeAsync(".");
        AdvanceClock("1h");
        await ProbeAsync(".");

        Assert.Equal(("ok", "up"), await StatesAfterAsync("290s"));
        Assert.Equal(("no_data", "unknown"), await StatesAfterAsync("11s"));
    }

    [Fact]
    public async Task Results_that_stop_are_no_data_and_a_monitor_that_is_switched_off_ends_its_incident()
    {
        await WatchAsync("");
        await ProbeAsync("..");
        AdvanceClock("10m");
        await ExpectAsync();
        Assert.Equal("no_data", await StateAsync());

        await ProbeAsync("x");
        await ExpectAsync(Down);
        AdvanceClock("10m");
        await ExpectAsync();
        (await Api.DeleteAsync("/v1/monitors/shop")).Expect(204);

        await ExpectAsync("Resolved: shop is no longer probed (a)");
    }

    [Fact]
    public async Task Response_times_take_any_aggregate()
    {
        await WatchAsync(""", "aggregate": "max", "operator": ">", "threshold": 500, "window": "3m" """);

        await ProbeAsync(".s.");

        await ExpectAsync("Error: max of shop over 3 min is 900 ms, above 500 ms (a)");
    }

    [Fact]
    public async Task A_monitor_has_an_error_budget_too()
    {
        await WatchAsync(""", "objective": 90, "burn": [{"long": "10m", "short": "2m", "rate": 2.5}]""");

        await ProbeAsync("........xx");
        await ExpectAsync();
        await ProbeAsync("x");

        await ExpectAsync("Error: shop spends its error budget at 3 times the sustainable rate (a)");
    }

    [Fact]
    public async Task Down_is_notified_after_slow_although_both_are_warnings()
    {
        await WatchAsync(""", "response_time": "800ms" """, """, "severity": "warning" """);

        await ProbeAsync(".s");
        await ExpectAsync("Warning: shop is degraded (a)");
        await ProbeAsync("x");

        await ExpectAsync("Warning: shop is down (a)");
    }

    [Fact]
    public async Task An_incident_for_missing_results_lasts_until_results_return()
    {
        await WatchAsync("");
        await ProbeAsync("..");
        await ChangeAsync("""{"no_data": "fire"}""");
        AdvanceClock("10m");
        await ExpectAsync("Error: shop has no recent results (a)");

        await ProbeAsync(".");

        Assert.Equal("1 min", (await ExpectAsync(Up))[0]["duration"]);
    }

    [Fact]
    public async Task In_any_of_an_idle_metric_and_a_lost_dataset_neither_hide_an_outage_nor_keep_it_open()
    {
        await MonitorAsync();
        await Api.UploadAsync("d.csv", "name,size\na,1\nb,2");
        await AlarmAsync("""
            {"any_of": [{"metric": "idle", "operator": ">", "threshold": 1},
                        {"dataset": "d", "operator": ">", "threshold": 9}, {"monitor": "shop"}]}
            """);
        (await Api.DeleteAsync("/v1/datasets/d")).Expect(204);

        await ProbeAsync(".x");
        await ExpectAsync(Down);
        await ProbeAsync(".");
        await ExpectAsync(Up);
        await ProbeAsync("x.");

        await ExpectAsync(Down, Up);
        Assert.Equal("error", await StateAsync());
    }

    [Fact]
    public async Task A_parents_grace_period_starts_when_its_recovery_is_confirmed()
    {
        await WatchAsync(""", "consecutive_successes": 3""");
        await AlarmAsync(
            """{"metric": "m", "operator": ">", "threshold": 0, "window": "1h"}""", """, "parent": "a" """, "b");
        await PostAsync("m", 1);
        await ProbeAsync("x");
        await ExpectAsync(Down);

        await ProbeAsync("...");
        await ExpectAsync(Up);
        await ProbeAsync(".");

        await ExpectAsync();
    }

    private async Task WatchAsync(string conditions, string more = "")
    {
        await MonitorAsync();
        await AlarmAsync($$"""{"monitor": "shop" {{conditions}} }""", more);
    }
}
