namespace Plotwire.Alarms.Tests.Conditions;

public sealed class AnomaliesOnSqlite() : AnomalyTests(onFirestore: false);

[Slow]
public sealed class AnomaliesOnFirestore() : AnomalyTests(onFirestore: true);

public abstract class AnomalyTests(bool onFirestore) : AlarmHostTest(onFirestore)
{
    [Theory]
    [InlineData(""" "deviations": 3""", 104, false)]
    [InlineData(""" "deviations": 3""", 110, true)]
    [InlineData(""" "deviations": 3""", 90, true)]
    [InlineData(""" "direction": "above" """, 90, false)]
    [InlineData(""" "direction": "below" """, 110, false)]
    [InlineData(""" "percent": 20""", 110, false)]
    [InlineData(""" "percent": 20""", 125, true)]
    public async Task A_deviation_fires_and_one_earlier_spike_does_not_widen_the_baseline(
        string tolerance, int value, bool fires)
    {
        await AlarmAsync($$"""{"metric": "m", "window": "1m", "baseline": "1h", {{tolerance}} }""");
        foreach (var earlier in new[] { 100, 99, 101, 100, 5000, 98, 102, 100 })
        {
            await PostAsync("m", earlier);
            AdvanceClock("1m");
        }

        await PostAsync("m", value);

        await ExpectAsync(fires ? [$"Error: mean of m over 1 min is {value}, where 100 is usual (a)"] : []);
    }

    [Fact]
    public async Task A_seasonal_baseline_compares_with_the_same_time_of_earlier_days()
    {
        await AlarmAsync("""{"metric": "m", "window": "30m", "baseline": "3d", "season": "1d", "percent": 50}""");
        foreach (var value in new[] { 1000, 10, 1000, 10, 1000, 10 })
        {
            await PostAsync("m", value);
            await ExpectAsync();
            AdvanceClock("12h");
        }

        await PostAsync("m", 10);

        await ExpectAsync("Error: mean of m over 30 min is 10, where 1,000 is usual (a)");
    }

    [Fact]
    public async Task A_steady_metric_has_the_same_sum_in_each_window_of_its_roll_ups()
    {
        var now = Clock.GetUtcNow().AddMinutes(29).ToUnixTimeSeconds();
        AdvanceClock("29m");
        await PostAsync(
            Enumerable.Range(0, 10 * 24 * 6).Select(back => $$"""{"name": "m", "time": {{now - (back * 600)}} }"""));

        await AlarmAsync("""{"metric": "m", "aggregate": "sum", "window": "1h", "baseline": "14d", "percent": 10}""");

        Assert.Equal("ok", (await Api.GetAsync("/v1/alarms/a/reading"))["standing"]);
    }

    [Fact]
    public async Task A_new_metric_fires_neither_a_low_count_alarm_nor_an_anomaly_alarm()
    {
        await AlarmAsync("""{"metric": "m", "aggregate": "count", "operator": "<", "threshold": 5, "window": "1h"}""");
        await AlarmAsync(
            """{"metric": "m", "aggregate": "sum", "window": "1h", "baseline": "1d", "percent": 50}""", name: "b");

        for (var minute = 0; minute <= 70; minute += 10)
        {
            await PostAsync("m", 1);
            await ExpectAsync();
            AdvanceClock("10m");
        }
    }
}
