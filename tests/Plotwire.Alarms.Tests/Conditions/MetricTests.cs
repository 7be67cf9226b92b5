namespace Plotwire.Alarms.Tests.Conditions;

public sealed class MetricsOnSqlite() : MetricTests(onFirestore: false);

[Slow]
public sealed class MetricsOnFirestore() : MetricTests(onFirestore: true);

public abstract class MetricTests(bool onFirestore) : AlarmHostTest(onFirestore)
{
    private const string High =
        """{"metric": "m", "aggregate": "last", "operator": ">", "threshold": 10, "window": "5m" """;

    [Fact]
    public async Task Each_aggregate_takes_the_window_and_nothing_before_it()
    {
        (string Given, string Reads)[] aggregates =
        [
            ("\"sum\"", "sum of m over 5 min is 110"),
            ("\"count\"", "count of m over 5 min is 5"),
            ("\"mean\"", "mean of m over 5 min is 22"),
            ("\"min\"", "min of m over 5 min is 1"),
            ("\"max\"", "max of m over 5 min is 100"),
            ("\"last\"", "last of m over 5 min is 3"),
            ("\"median\"", "median of m over 5 min is 3"),
            ("\"p95\"", "p95 of m over 5 min is 80.8"),
            ("\"percentile\", \"percentile\": 25", "p25 of m over 5 min is 2"),
        ];
        await PostAsync("m", -5000, 5000);
        AdvanceClock("5m");
        await PostAsync("m", 4, 100, 1, 2, 3);

        foreach (var (index, (given, reads)) in aggregates.Index())
        {
            await AlarmAsync(
                $$"""{"metric": "m", "aggregate": {{given}}, "operator": "<", "threshold": 0}""", name: $"a{index}");
            Assert.Equal(reads, (await Api.GetAsync($"/v1/alarms/a{index}/reading"))["summary"]);
        }
    }

    [Fact]
    public async Task Each_operator_fires_on_its_own_side_of_the_threshold()
    {
        string[] operators = [">", ">=", "<", "<=", "==", "!="];
        foreach (var (index, sign) in operators.Index())
        {
            await AlarmAsync(
                $$"""{"metric": "m", "aggregate": "last", "operator": "{{sign}}", "threshold": 10}""",
                name: $"a{index}");
        }

        foreach (var (value, firing) in new[] { (9, "< <= !="), (10, ">= <= =="), (11, "> >= !=") })
        {
            await PostAsync("m", value);
            await RoundAsync();
            var triggered = (await Api.GetAsync("/v1/alarms?state=triggered")).Items;
            Assert.Equal(
                firing, string.Join(' ', triggered.Select(alarm => alarm.GetProperty("conditions").Field("operator"))));
        }
    }

    [Fact]
    public async Task The_for_duration_restarts_when_the_condition_becomes_false()
    {
        await AlarmAsync(High + """, "for": "2m"}""");
        foreach (var value in new[] { 20, 20, 5, 20, 20 })
        {
            await PostAsync("m", value);
            await ExpectAsync();
            AdvanceClock("1m");
        }

        Assert.Equal("pending", await StateAsync());
        var fired = (await ExpectAsync("Error: last of m over 5 min is 20, above 10 (a)"))[0];
        Assert.Equal("2026-03-02 10:03:00 UTC", fired["started_at"]);
    }

    [Theory]
    [InlineData("keep", null, "triggered")]
    [InlineData("resolve", "Resolved: last of m over 5 min has no data (a)", "no_data")]
    public async Task An_incident_whose_data_stops_follows_the_no_data_setting(
        string choice, string? notice, string state)
    {
        await AlarmAsync(High + "}", $""", "no_data": "{choice}" """);
        await PostAsync("m", 20);
        await RoundAsync();

        AdvanceClock("6m");

        await ExpectAsync(notice is null ? [] : [notice]);
        Assert.Equal(state, await StateAsync());
    }

    [Fact]
    public async Task No_data_can_fire()
    {
        await PostAsync("m", 1);
        await AlarmAsync(High + "}", """, "no_data": "fire" """);

        AdvanceClock("6m");
        await ExpectAsync("Error: last of m over 5 min has no data (a)");
        await PostAsync("m", 1);
        await ExpectAsync("Resolved: last of m over 5 min is 1 (a)");
    }

    [Fact]
    public async Task A_low_count_of_a_metric_that_was_never_posted_fires_only_after_one_window()
    {
        await AlarmAsync("""{"metric": "m", "aggregate": "count", "operator": "<", "threshold": 1}""");
        await ExpectAsync();

        AdvanceClock("5m");

        await ExpectAsync("Error: count of m over 5 min is 0, below 1 (a)");
    }

    [Fact]
    public async Task A_ratio_has_no_value_below_its_minimum_divisor()
    {
        await AlarmAsync("""
            {"metric": "errors", "divided_by": "requests", "min_divisor": 50, "operator": ">", "threshold": 0.05}
            """);

        await PostAsync("errors", 6);
        await PostAsync("requests", 10);
        await ExpectAsync();
        await PostAsync("requests", 90);
        await ExpectAsync("Error: errors / requests over 5 min is 0.06, above 0.05 (a)");
        await PostAsync("requests", 100);
        await ExpectAsync("Resolved: errors / requests over 5 min is 0.03 (a)");
    }

    [Fact]
    public async Task A_heartbeat_is_missed_whether_it_stops_or_never_starts()
    {
        const string Missed = "Error: beat has not reported for more than 10 min (a)";
        await AlarmAsync("""{"metric": "beat", "absent_for": "10m"}""");

        AdvanceClock("11m");
        Assert.Contains("It has never reported.", (await ExpectAsync(Missed))[0].Text);
        await PostAsync("beat", 1);
        Assert.Equal("1 min", (await ExpectAsync("Resolved: beat is reporting (a)"))[0]["duration"]);
        AdvanceClock("9m");
        await ExpectAsync();
        AdvanceClock("2m");
        Assert.Contains("It last reported at 2026-03-02 10:11:00 UTC.", (await ExpectAsync(Missed))[0].Text);
    }

    [Fact]
    public async Task A_burn_rate_alarm_fires_only_while_both_windows_of_a_pair_exceed_the_rate()
    {
        await AlarmAsync("""{"metric": "errors", "divided_by": "requests", "objective": 99.9}""");
        async Task TrafficAsync(string after, int requests, int errors)
        {
            AdvanceClock(after);
            await PostAsync("requests", requests);
            await PostAsync("errors", errors);
        }

        await TrafficAsync("0s", 100_000, 0);
        await TrafficAsync("40m", 1_000, 100);
        await ExpectAsync();

        await TrafficAsync("1m", 9_000, 2_100);
        var fired =
            await ExpectAsync("Error: errors / requests spends its error budget at 20 times the sustainable rate (a)");
        Assert.Contains("2% failed over 1 h, and 22% over 5 min.", fired[0].Text);

        // The 1-hour pair has stopped firing, but the 6-hour pair still fires.
        await TrafficAsync("10m", 1_000, 0);
        await ExpectAsync();

        await TrafficAsync("30m", 1_000, 0);
        await ExpectAsync("Resolved: errors / requests has stopped burning its error budget (a)");
    }

    [Fact]
    public async Task All_of_needs_each_and_any_of_needs_one()
    {
        const string Parts = """
            [{"metric": "x", "aggregate": "last", "operator": ">", "threshold": 0},
             {"metric": "y", "aggregate": "last", "operator": ">", "threshold": 0}]
            """;
        await AlarmAsync($$"""{"all_of": {{Parts}} }""", name: "all");
        await AlarmAsync($$"""{"any_of": {{Parts}} }""", name: "any");

        foreach (var (metric, value, all, any) in new[]
        {
            ("x", 0, "ok", "ok"),
            ("x", 1, "no_data", "triggered"),
            ("y", 0, "ok", "triggered"),
            ("y", 1, "triggered", "triggered"),
            ("x", 0, "ok", "triggered"),
            ("y", 0, "ok", "ok"),
        })
        {
            await PostAsync(metric, value);
            Assert.All(await RoundAsync(), notice => Assert.NotNull(notice.ChartUrl));
            Assert.Equal((all, any), (await StateAsync("all"), await StateAsync("any")));
        }
    }

    [Fact]
    public async Task A_window_longer_than_points_are_kept_comes_from_the_roll_ups()
    {
        await AlarmAsync("""{"metric": "m", "aggregate": "sum", "operator": ">", "threshold": 500, "window": "30d"}""");
        await PostAsync("m", [.. Enumerable.Repeat(1.0, 500)]);
        AdvanceClock("20d");
        await ExpectAsync();

        await PostAsync("m", 1);
        await ExpectAsync("Error: sum of m over 30 d is 501, above 500 (a)");
        AdvanceClock("11d");
        await ExpectAsync("Resolved: sum of m over 30 d is 1 (a)");
    }

    [Fact]
    public async Task A_dataset_alarm_applies_its_filter_and_shows_an_error_when_the_dataset_is_deleted()
    {
        await Api.UploadAsync("orders.csv", """
            placed_at,state,total
            2026-03-02T08:00:00Z,failed,1000
            2026-03-02T09:30:00Z,failed,70
            2026-03-02T09:40:00Z,paid,500
            2026-03-02T09:50:00Z,failed,50
            """);
        await AlarmAsync("""{"dataset": "orders", "filter": {"state": "failed"}, "operator": ">=", "threshold": 3}""");
        await ExpectAsync("Error: count of orders is 3, at or above 3 (a)");
        await AlarmAsync("""
            {"dataset": "orders", "filter": {"state": "failed"}, "column": "total", "time_column": "placed_at",
             "window": "1h", "operator": ">", "threshold": 100}
            """, name: "b");
        await ExpectAsync("Error: sum of orders.total over 1 h is 120, above 100 (b)");
        AdvanceClock("35m");
        await ExpectAsync("Resolved: sum of orders.total over 1 h is 50 (b)");

        (await Api.DeleteAsync("/v1/datasets/orders")).Expect(204);
        await ExpectAsync();

        var alarm = await Api.GetAsync("/v1/alarms/b");
        Assert.Equal(("error", "conditions.dataset: there is no dataset 'orders'."), (alarm["state"], alarm["error"]));
    }

    [Fact]
    public async Task A_live_dataset_fires_and_resolves_as_its_rows_change()
    {
        async Task SendAsync(string action, int id) => (await Api.PostAsync("/v1/changes", $$"""
            {"data": {"id": {{id}}, "state": "failed"}, "info": {"klass": "Order", "action": "{{action}}"} }
            """)).Expect(200);
        await SendAsync("create", 1);
        await AlarmAsync("""{"dataset": "Order", "filter": {"state": "failed"}, "operator": ">=", "threshold": 2}""");
        await ExpectAsync();

        await SendAsync("create", 2);
        await ExpectAsync("Error: count of Order is 2, at or above 2 (a)");
        await SendAsync("destroy", 1);
        await ExpectAsync("Resolved: count of Order is 1 (a)");
    }

    [Fact]
    public async Task A_chart_goes_back_only_as_far_as_points_are_kept()
    {
        await AlarmAsync("""{"metric": "m", "aggregate": "p95", "operator": ">", "threshold": 1, "window": "2d"}""");

        await PostAsync("m", 2);

        await ExpectAsync("Error: p95 of m over 2 d is 2, above 1 (a)");
    }
}
