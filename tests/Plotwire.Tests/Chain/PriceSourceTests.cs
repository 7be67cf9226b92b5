using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Plotwire.Core.Ports;

namespace Plotwire.Tests.Chain;

public sealed class PriceSourceTests : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _requests = [];
    private readonly Loopback _source;
    private int _status = 200;
    private string _body = Samples.Prices;

    public PriceSourceTests() => _source = new Loopback(http =>
    {
        _requests.Enqueue(http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget);
        http.Response.StatusCode = _status;
        return http.Response.WriteAsync(_body);
    });

    private string Setting => $"PRICE_URL={_source.Url}prices/{{symbol}}?from={{start}}&to={{end}}&key=hush";

    [Fact]
    public async Task A_symbol_is_escaped_and_fetched_with_enough_history_for_moving_averages()
    {
        await using var server = await Server.StartAsync(Setting);

        await server.Api.SubmitAsync(Samples.Job(1, more: """
            "plot_type": "financial_candlestick", "data": null,
            "data_source_params": {"symbol": "BTC/USD&x=1", "start_date": "2025-06-02", "end_date": "2025-09-30"}
            """));

        Assert.Equal("completed", (await server.Api.FinishedAsync("1"))["status"]);
        Assert.All(_requests, target =>
            Assert.Matches(@"^/prices/BTC%2FUSD%26x%3D1\?from=2025-0[1-4]-\d\d&to=2025-09-30&key=hush$", target));
        Assert.NotEmpty(_requests);
    }

    [Theory]
    [InlineData("ACME", "completed")]
    [InlineData("..", "failed")]
    [InlineData("../admin", "failed")]
    public async Task The_source_is_not_called_for_a_dataset_name_or_a_path(string symbol, string status)
    {
        await using var server = await Server.StartAsync(Setting);
        await server.Api.UploadAsync("ACME.csv", Samples.Prices);

        await server.PublishAsync(Topics.ChartJobs, Samples.PriceJob(1, symbol));

        Assert.Equal(status, (await server.Api.FinishedAsync("1"))["status"]);
        Assert.Empty(_requests);
    }

    [Theory]
    [InlineData(404, "", "dataset_not_found")]
    [InlineData(200, "", "dataset_not_found")]
    [InlineData(403, "", "price_source_failed")]
    [InlineData(200, "<html><body>Please sign in.</body></html>", "price_source_failed")]
    [InlineData(200, null, "limit_exceeded")]
    public async Task A_response_without_prices_fails_the_job_and_does_not_reveal_the_url(
        int status, string? body, string code)
    {
        (_status, _body) = (status, body ?? Samples.Prices);
        await using var server = await Server.StartAsync(Setting, "MAX_PRICE_BYTES=1KB");

        var refusal = (await server.Api.PostAsync("/v1/charts", Samples.PriceJob(1, "ACME"))).Expect(422);
        await server.PublishAsync(Topics.ChartJobs, Samples.PriceJob(1, "ACME", server.Receiver.Url));
        var callback = await server.Receiver.AcceptedAsync("1");

        Assert.Equal((code, code), (refusal["code"], callback["error_code"]));
        Assert.DoesNotContain("hush", refusal.Text + callback.Text + server.Logs);
    }

    [Fact]
    public async Task A_source_that_is_down_delays_the_job_and_does_not_fail_it()
    {
        _status = 503;
        await using var server = await Server.StartAsync(Setting, "RETRY_SCHEDULE=1h");

        var render = await server.Api.PostAsync("/v1/render", Samples.PriceJob(1, "ACME"));
        await server.Api.SubmitAsync(Samples.PriceJob(1, "ACME", server.Receiver.Url));
        var letter = Assert.Single(await server.Api.DeadLettersAsync("reason=data_unavailable&job_id=1"));
        _status = 200;
        await server.Api.PostAsync($"/v1/dead-letters/{letter.Field("id")}/replay");

        Assert.Equal((503, "data_unavailable"), (render.Status, render["code"]));
        Assert.Equal("completed", (await server.Receiver.AcceptedAsync("1"))["status"]);
    }

    [Fact]
    public async Task After_the_last_retry_a_failure_callback_is_sent_and_the_job_can_still_be_replayed()
    {
        _status = 503;
        await using var server = await Server.StartAsync(Setting);

        await server.Api.SubmitAsync(Samples.PriceJob(1, "ACME", server.Receiver.Url));
        var letter = Assert.Single(await server.Api.DeadLettersAsync("state=parked"));
        var failure = await server.Receiver.AcceptedAsync("1");
        _status = 200;
        await server.Api.PostAsync($"/v1/dead-letters/{letter.Field("id")}/replay");
        await server.Api.DeadLettersAsync("state=replayed");
        await server.DrainAsync();

        Assert.Equal(("3", "retries_exhausted"), (letter.Field("tries"), failure["error_code"]));
        Assert.Contains("answered 503", failure["error_message"]);
        Assert.Equal(["failed", "completed"], server.Receiver.Calls.Select(call => call["status"]));
    }

    [Fact]
    public async Task Discarding_an_old_dead_letter_does_not_fail_the_jobs_newer_run()
    {
        _status = 503;
        await using var server = await Server.StartAsync(Setting, "RETRY_SCHEDULE=1h");
        await server.Api.SubmitAsync(Samples.PriceJob(1, "ACME"));
        await server.Api.SubmitAsync(Samples.PriceJob(1, "ACME"));
        var letters = await server.Api.DeadLettersAsync("", count: 2);
        await server.Api.DeleteAsync($"/v1/dead-letters/{letters[0].Field("id")}");
        Assert.Equal("failed", (await server.Api.GetAsync("/v1/charts/1"))["status"]);

        await server.Api.SubmitAsync(Samples.PriceJob(1, "ACME"));
        await server.Api.DeleteAsync($"/v1/dead-letters/{letters[1].Field("id")}");

        Assert.Equal("pending", (await server.Api.GetAsync("/v1/charts/1"))["status"]);
    }

    [Fact]
    public async Task A_source_that_hangs_delays_only_the_jobs_that_need_it()
    {
        var release = new TaskCompletionSource();
        await using var hanging = new Loopback(async http =>
        {
            await release.Task;
            await http.Response.WriteAsync(Samples.Prices);
        });
        await using var server = await Server.StartAsync($"PRICE_URL={hanging.Url}{{symbol}}", "REPLY_TIMEOUT=10m");
        var ids = Enumerable.Range(0, 50).Select(id => $"{id}").ToList();

        await Task.WhenAll(ids.Select(id => server.PublishAsync(Topics.ChartJobs, Samples.PriceJob(id, $"S{id}"))));
        await server.Api.SubmitAsync(Samples.Job("inline"));
        await server.Api.FinishedAsync("inline");
        release.SetResult();

        Assert.All(
            await Task.WhenAll(ids.Select(server.Api.FinishedAsync)), job => Assert.Equal("completed", job["status"]));
    }

    [Fact]
    public async Task Discarding_a_waiting_job_sends_a_failure_callback()
    {
        _status = 503;
        await using var server = await Server.StartAsync(Setting, "RETRY_SCHEDULE=1h");
        var id = (await server.Api.SubmitAsync(Samples.PriceJob(null, "ACME", server.Receiver.Url)))["job_id"];
        var letter = Assert.Single(await server.Api.DeadLettersAsync($"state=waiting&job_id={id}"));

        await server.Api.DeleteAsync($"/v1/dead-letters/{letter.Field("id")}");

        Assert.Equal("retries_exhausted", (await server.Receiver.AcceptedAsync(id))["error_code"]);
    }

    public ValueTask DisposeAsync() => _source.DisposeAsync();
}
