namespace Plotwire.Alarms.Tests.Series;

public sealed class SeriesChartTests() : AlarmHostTest(onFirestore: false)
{
    [Fact]
    public async Task A_monitor_is_drawn_with_its_uptime_and_job_options_override_the_defaults()
    {
        await ProbeAsync("....xx.....x....");

        var usual = await DrawAsync("""{"monitor": "shop"}""");
        var titled = await DrawAsync("""{"monitor": "shop", "window": "4m"}""", """, "Title": "Mine" """);
        var daily =
            await DrawAsync("""{"monitor": "shop"}""", """, "y": "uptime", "interval": "1d", "chart_type": "bar" """);

        Assert.Contains(">Response time of shop<", usual.Text);
        Assert.Contains(">Uptime 81.25%<", usual.Text);
        Assert.Contains(">Mine<", titled.Text);
        Assert.Contains(">Uptime 100%<", titled.Text);
        Assert.DoesNotContain(" ms<", daily.Text);
        Assert.All([usual, titled, daily], chart => Assert.DoesNotContain("Plotwire-Warning", chart.Headers.Keys));
    }

    [Fact]
    public async Task A_time_without_probes_is_a_gap_and_not_an_outage()
    {
        await ProbeAsync("...x");
        AdvanceClock("2h");
        await ProbeAsync("....");

        var chart = await DrawAsync("""{"monitor": "shop"}""");

        Assert.Contains("gap", chart.Header("Plotwire-Warning"));
        Assert.Contains(">Uptime 87.5%<", chart.Text);
    }

    [Fact]
    public async Task A_metric_is_drawn_from_roll_ups_once_its_points_are_gone_and_says_so()
    {
        await PostAsync("queue", 1, 2, 3);
        AdvanceClock("20d");
        await PostAsync("queue", 7);

        var chart = await DrawAsync("""{"metric": "queue", "window": "30d"}""");

        Assert.Contains("roll-up", chart.Header("Plotwire-Warning"));
    }

    [Theory]
    [InlineData("""{"metric": "nothing"}""", "dataset_not_found", "data_source_params.metric")]
    [InlineData("""{"monitor": "queue"}""", "dataset_not_found", "data_source_params.monitor")]
    [InlineData("""{"metric": "queue", "window": "soon"}""", "invalid_job", "data_source_params.window")]
    [InlineData("""{"metric": "queue", "window": "5m"}""", "empty_range", "data_source_params.window")]
    [InlineData("""{"metric": "queue", "dataset": "x"}""", "invalid_job", "data_source_params.metric")]
    public async Task A_source_that_cannot_be_drawn_is_refused_and_its_field_is_named(
        string source, string code, string field)
    {
        await PostAsync("queue", 1);
        AdvanceClock("1h");

        var refusal = (await Api.PostAsync("/v1/render", $$"""{"data_source_params": {{source}} }""")).Expect(422);

        Assert.Equal((code, field), (refusal["code"], refusal["field"]));
    }

    private async Task<ApiResponse> DrawAsync(string source, string more = "") =>
        (await Api.PostAsync("/v1/render", $$"""{"format": "svg", "data_source_params": {{source}} {{more}} }"""))
            .Expect(200);
}
