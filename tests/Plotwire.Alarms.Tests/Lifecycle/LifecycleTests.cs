using Plotwire.Functions.EvaluateAlarms;

namespace Plotwire.Alarms.Tests.Lifecycle;

public sealed class LifecycleOnSqlite() : LifecycleTests(onFirestore: false);

[Slow]
public sealed class LifecycleOnFirestore() : LifecycleTests(onFirestore: true);

public abstract class LifecycleTests(bool onFirestore) : AlarmHostTest(onFirestore)
{
    private const string Fired = "Error: last of m over 1 d is 1, above 0 (a)";
    private const string Resolved = "Resolved: last of m over 1 d is 0 (a)";
    private const string Unacknowledged = "Not acknowledged: last of m over 1 d is 1, above 0 (a)";
    private const string Escalates = """
        , "escalation": [{"after": "10m", "channels": ["lead"]}, {"after": "30m", "channels": ["pager"]}]
        """;

    [Fact]
    public async Task Concurrent_rounds_make_one_incident_and_one_notice()
    {
        await WatchAsync();
        foreach (var (value, notice) in new[] { (1, Fired), (0, Resolved) })
        {
            await PostAsync("m", value);
            await Task.WhenAll(
                Enumerable.Range(0, 4).Select(_ => Task.Run(() => Server.Get<AlarmRound>().RunAsync(default))));
            await ExpectAsync(notice);
        }

        Assert.Single((await Api.GetAsync("/v1/incidents")).Items);
        Assert.Equal("triggered announced resolved", await HistoryAsync());
    }

    [Fact]
    public async Task An_incident_escalates_step_by_step_and_every_notified_channel_gets_the_resolved_notice()
    {
        await Inbox.AddChannelsAsync(Api, "lead", "pager");
        await FireAsync(Escalates);

        AdvanceClock("9m");
        await ExpectAsync();
        AdvanceClock("1m");
        await ExpectAsync($"lead < {Unacknowledged}");
        await ExpectAsync();
        AdvanceClock("20m");
        await ExpectAsync($"pager < {Unacknowledged}");
        await PostAsync("m", 0);

        await ExpectAsync($"lead < {Resolved}", $"pager < {Resolved}", Resolved);
        Assert.Equal("triggered announced escalated escalated resolved", await HistoryAsync());
    }

    [Fact]
    public async Task Acknowledging_stops_escalation_and_repeats_and_is_notified_once()
    {
        await Inbox.AddChannelsAsync(Api, "lead", "pager");
        await FireAsync(Escalates + """, "repeat": "4m" """);
        AdvanceClock("4m");
        await ExpectAsync(Unacknowledged);

        var alarm =
            (await Api.PostAsync("/v1/alarms/a/acknowledge", """{"by": "On call", "note": "Rolling back."}"""))
                .Expect(200);
        (await Api.PostAsync("/v1/alarms/a/acknowledge")).Expect(200);
        var told = (await ExpectAsync("Acknowledged: last of m over 1 d is 1, above 0 (a)"))[0];
        AdvanceClock("2h");
        await ExpectAsync();
        await PostAsync("m", 0);
        await ExpectAsync(Resolved);

        Assert.Equal("acknowledged", alarm["state"]);
        Assert.Equal(
            ("acknowledged", "On call is looking into it. Rolling back."), (told.Data.Field("state"), told.Text));
        Assert.Equal("not_firing", (await Api.PostAsync("/v1/alarms/a/acknowledge")).Expect(409)["code"]);
    }

    [Fact]
    public async Task The_policy_routes_by_severity_and_a_worsened_incident_needs_a_new_acknowledgement()
    {
        await Inbox.AddChannelsAsync(Api, "chat", "pager");
        (await Api.PutAsync("/v1/alarm-policy", """{"routes": {"warning": ["chat"], "critical": ["pager"]}}"""))
            .Expect(200);
        await MonitorAsync();
        await AlarmAsync("""{"monitor": "shop", "response_time": "500ms"}""", """, "severity": "critical" """);
        await ChangeAsync("""{"channels": null}""");

        await ProbeAsync(".s");
        await ExpectAsync("chat < Warning: shop is degraded (a)");
        await Api.PostAsync("/v1/alarms/a/acknowledge");
        await RoundAsync();
        await ProbeAsync("x");

        await ExpectAsync("chat < Critical: shop is down (a)", "pager < Critical: shop is down (a)");
        Assert.Equal("triggered", await StateAsync());
    }

    [Fact]
    public async Task A_silence_holds_the_notice_back_until_it_expires()
    {
        await WatchAsync();
        (await Api.PostAsync("/v1/alarms/a/silence", """{"duration": "1h", "reason": "Moving house"}""")).Expect(201);

        await PostAsync("m", 1);
        await ExpectAsync();
        Assert.Equal("silenced", (await Api.GetAsync("/v1/alarms/a")).Json.GetProperty("incident").Field("held_back"));
        AdvanceClock("1h");

        await ExpectAsync(Fired);
        Assert.Equal("triggered silenced announced", await HistoryAsync());
        Assert.Empty((await Api.GetAsync("/v1/silences")).Items);
    }

    [Fact]
    public async Task An_incident_that_starts_and_ends_within_a_planned_silence_appears_only_in_the_history()
    {
        await WatchAsync(""", "tags": ["db"]""");
        const string Window = """{"tags": ["db"], "starts_at": "2026-03-02T11:00:00Z", "duration": "1h"}""";
        (await Api.PostAsync("/v1/silences", Window)).Expect(201);
        await PostAsync("m", 1);
        await ExpectAsync(Fired);

        // Channels that got the firing notice also get the resolved notice, even during a silence.
        AdvanceClock("61m");
        await PostAsync("m", 0);
        await ExpectAsync(Resolved);
        foreach (var value in new[] { 1, 0 })
        {
            await PostAsync("m", value);
            await ExpectAsync();
        }

        Assert.Equal("triggered silenced resolved", await HistoryAsync());
    }

    [Fact]
    public async Task A_parent_inhibits_its_descendants_even_if_they_fail_first_and_recover_last()
    {
        await CreateHierarchyAsync();

        await PostAsync("m", 1);
        await PostAsync("net", 1);
        await ExpectAsync();
        AdvanceClock("1m");
        await ExpectAsync("Error: last of net over 1 d is 1, above 0 (net)");
        AdvanceClock("10m");
        await PostAsync("net", 0);
        await ExpectAsync("Resolved: last of net over 1 d is 0 (net)");
        AdvanceClock("1m");
        await ExpectAsync();
        await PostAsync("m", 0);

        await ExpectAsync();
        Assert.Equal("triggered inhibited resolved", await HistoryAsync());
    }

    [Fact]
    public async Task A_child_that_still_fires_after_its_parent_resolves_is_notified()
    {
        await CreateHierarchyAsync();
        await PostAsync("net", 1);
        await RoundAsync();
        AdvanceClock("1m");
        await PostAsync("m", 1);
        await RoundAsync();
        await PostAsync("net", 0);
        await RoundAsync();

        AdvanceClock("2m");

        await ExpectAsync(Fired);
    }

    [Theory]
    [InlineData("disabled")]
    [InlineData("deleted")]
    public async Task An_alarm_that_is_switched_off_ends_its_incident_and_can_come_back(string how)
    {
        await FireAsync();

        await (how == "deleted" ? Api.DeleteAsync("/v1/alarms/a") : ChangeAsync("""{"enabled": false}"""));
        await ExpectAsync($"Resolved: the alarm was {how} (a)");
        await ExpectAsync();
        Assert.Equal("a", Assert.Single((await Api.GetAsync($"/v1/alarms?state={how}")).Items).Field("name"));

        await (how == "deleted" ? Api.PostAsync("/v1/alarms/a/restore") : ChangeAsync("""{"enabled": true}"""));
        await ExpectAsync(Fired);
    }

    [Fact]
    public async Task A_change_keeps_the_open_incident_until_the_new_condition_ends_it()
    {
        await FireAsync();

        await ChangeAsync("""{"description": "Still the same trouble"}""");
        await ExpectAsync();
        await ChangeAsync("""{"conditions": {"metric": "m", "aggregate": "last", "operator": ">", "threshold": 5}}""");

        await ExpectAsync("Resolved: last of m over 5 min is 1 (a)");
    }

    [Fact]
    public async Task The_history_has_each_channels_answer_and_the_chart()
    {
        await FireAsync();

        var announced = (await Api.GetAsync("/v1/alarms/a/history")).Items[0].List("events")[1];

        var delivery = Assert.Single(announced.List("deliveries"));
        Assert.Equal(
            ("team", "delivered", "200"),
            (delivery.Field("channel"), delivery.Field("status"), delivery.Field("answer_status")));
        Assert.Equal(
            "image/png", (await Api.GetAsync(announced.Field("chart_url"))).Expect(200).Header("Content-Type"));
    }

    [Fact]
    public async Task An_incident_is_resolved_although_its_alarm_now_watches_for_events()
    {
        await FireAsync();

        await ChangeAsync("""{"conditions": {"metric": "m", "on": "every_event"}}""");

        await ExpectAsync("Resolved: m has no new events (a)");
    }

    private static string Above(string metric, string more = "") =>
        $$"""
        {"metric": "{{metric}}", "aggregate": "last", "operator": ">", "threshold": 0, "window": "1d" {{more}} }
        """;

    private Task WatchAsync(string more = "") => AlarmAsync(Above("m"), more);

    private async Task FireAsync(string more = "")
    {
        await WatchAsync(more);
        await PostAsync("m", 1);
        await ExpectAsync(Fired);
    }

    private async Task CreateHierarchyAsync()
    {
        await AlarmAsync(Above("net", """, "for": "1m" """), name: "net");
        await AlarmAsync(Above("rack"), """, "parent": "net" """, "rack");
        await WatchAsync(""", "parent": "rack" """);
    }
}
