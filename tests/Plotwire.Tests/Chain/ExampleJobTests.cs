using System.Text.Json.Nodes;
using Plotwire.Core.Ports;

namespace Plotwire.Tests.Chain;

public sealed class ExampleJobTests
{
    private const string Candlestick = """
        {"job_id": 42, "callback_url": "https://app.example/api/internal/v1/jobs/42/callback",
         "chart_type": "financial_candlestick",
         "data_source_params": {"symbol": "SPY", "start_date": "2017-01-01", "end_date": "2017-12-31"},
         "metadata": {"requested_by": 7, "timestamp_utc": "2026-01-05T10:00:00Z"}}
        """;

    [Theory]
    [InlineData("""{"plot_type": "scatter", "title": "Fit", "data": {"x": [1, 2, 3], "y": [2, 4, 5]}}""")]
    [InlineData("""{"plot_type": "histogram", "bins": 10, "data": {"values": [1, 2, 2, 3]}}""")]
    public async Task A_job_without_an_id_or_a_callback_gives_a_chart_that_needs_no_key(string job)
    {
        await using var server = await Server.StartAsync();

        var accepted = await server.Api.SubmitAsync(job);
        var finished = await server.Api.FinishedAsync(accepted["job_id"]);
        var chart = (await server.Api.As(null).GetAsync(finished["chart_url"])).Expect(200);

        Assert.Equal("pending", accepted["status"]);
        Assert.Equal(
            ("completed", "[]", "none"), (finished["status"], finished["warnings"], finished["callback_status"]));
        Assert.Equal("image/png", chart.Header("Content-Type"));
        Assert.Equal((1200, 675), Samples.SizeOf(chart.Bytes));
        Assert.Equal((await server.Api.PostAsync("/v1/render", job)).Bytes, chart.Bytes);
    }

    [Theory]
    [InlineData("api")]
    [InlineData("topic")]
    public async Task The_candlestick_job_runs_on_real_prices_and_calls_back(string transport)
    {
        var prices = await File.ReadAllTextAsync(Checkout.Reference("data/spy-daily.csv"));
        await using var server = await Server.StartAsync();
        var job = Candlestick.Replace("https://app.example", server.Receiver.Url);

        var receipt = await server.Api.UploadAsync("SPY.csv", prices);
        await (transport == "api" ? server.Api.SubmitAsync(job) : server.PublishAsync(Topics.ChartJobs, job));
        var callback = await server.Receiver.AcceptedAsync("42");

        Assert.Equal(("SPY", "2519"), (receipt["dataset"], receipt["rows"]));
        Assert.Equal(42, callback.Body.GetProperty("job_id").GetInt32());
        Assert.Equal(("completed", "[]"), (callback["status"], callback["warnings"]));
        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(Candlestick)!["metadata"], JsonNode.Parse(callback["metadata"])));
        Assert.Contains("2017", callback["alt_text"]);
        Assert.Equal((1200, 675), Samples.SizeOf((await server.Api.GetAsync(callback["chart_url"])).Bytes));
    }

    [Fact]
    public async Task A_job_too_large_for_a_message_is_passed_through_a_bucket()
    {
        await using var server = await Server.StartAsync();
        var values = string.Join(',', Enumerable.Range(0, 100_000));

        await server.Api.SubmitAsync(Samples.Job(1, server.Receiver.Url, $$"""
            "data": {"x": [{{values}}], "y": [{{values}}]}
            """));

        Assert.Equal("completed", (await server.Receiver.AcceptedAsync("1"))["status"]);
    }

    [Fact]
    public async Task A_job_sent_immediately_after_an_upload_uses_that_upload()
    {
        await using var server = await Server.StartAsync();
        await server.Api.UploadAsync("ACME.csv", "Date,Open,High,Low,Close\n2001-01-22,1,2,1,2\n2001-01-23,1,2,1,2\n");

        await server.Api.PutAsync("/v1/uploads/ACME.csv", Samples.Prices);
        await server.Api.SubmitAsync(Samples.PriceJob(1, "acme", dates: """, "start_date": "2025-01-01" """));

        Assert.Equal("completed", (await server.Api.FinishedAsync("1"))["status"]);
    }

    [Fact]
    public async Task An_unknown_option_is_a_warning_in_the_callback_and_in_a_header()
    {
        await using var server = await Server.StartAsync();
        var job = Samples.Job(1, server.Receiver.Url, """ "titlé": "x" """);

        await server.Api.SubmitAsync(job);
        var rendered = await server.Api.PostAsync("/v1/render", job);

        var warning = Assert.Single((await server.Receiver.AcceptedAsync("1")).Body.List("warnings")).GetString();
        Assert.Matches("titlé.*title", warning);
        Assert.Equal(warning, Uri.UnescapeDataString(rendered.Header("Plotwire-Warning")));
    }

    [Fact]
    public async Task A_cdn_address_replaces_the_servers_address_in_chart_urls()
    {
        await using var server = await Server.StartAsync("PUBLIC_URL=https://cdn.example/img/");

        await server.Api.SubmitAsync(Samples.Job(1));
        var url = (await server.Api.FinishedAsync("1"))["chart_url"];

        Assert.Matches(@"^https://cdn\.example/img/charts/default/[0-9a-f]{32}\.png$", url);
        Assert.NotNull(await server.Get<IObjectStore>().StatAsync(Bucket.Charts, url.Split("/img/")[1], default));
    }

    [Fact]
    public async Task Six_hundred_renders_at_once_are_all_served()
    {
        await using var server = await Server.StartAsync();

        var answers = await Task.WhenAll(
            Enumerable.Range(0, 600).Select(id => server.Api.PostAsync("/v1/render", Samples.Job(id))));

        Assert.All(answers, answer => Assert.Equal(answers[0].Bytes, answer.Expect(200).Bytes));
    }
}
