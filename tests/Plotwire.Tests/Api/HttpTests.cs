using System.Net.Http.Headers;
using Plotwire.Core.Jobs;
using Plotwire.Core.Ports;

namespace Plotwire.Tests.Api;

public sealed class HttpTests
{
    [Fact]
    public async Task A_list_comes_in_pages_newest_first()
    {
        await using var server = await Server.StartAsync();
        for (var id = 1; id <= 5; id++)
        {
            await server.Api.SubmitAsync(Samples.Job(id));
        }

        var pages = new List<string>();
        var cursor = "";
        do
        {
            var page = await server.Api.GetAsync($"/v1/charts?limit=2&cursor={cursor}");
            pages.Add(string.Concat(page.Items.Select(job => job.Field("job_id"))));
            cursor = page["next"];
        }
        while (cursor.Length > 0);

        Assert.Equal(["54", "32", "1"], pages);
    }

    [Theory]
    [InlineData("GET", "/nowhere", 404, "not_found")]
    [InlineData("PATCH", "/v1/render", 405, "method_not_allowed")]
    [InlineData("GET", "/v1/charts/nope", 404, "job_not_found")]
    [InlineData("GET", "/v1/charts?limit=0", 400, "invalid_request")]
    [InlineData("GET", "/v1/charts?cursor=*", 400, "invalid_request")]
    [InlineData("GET", "/v1/dead-letters?older_than=soon", 400, "invalid_request")]
    [InlineData("POST", "/v1/dead-letters/discard", 400, "invalid_request")]
    [InlineData("POST", "/v1/dead-letters/discard?all=true&functoin=x", 400, "invalid_request")]
    [InlineData("POST", "/v1/charts", 400, "invalid_json")]
    [InlineData("POST", "/functions/Nobody", 404, "function_not_found")]
    [InlineData("GET", "/charts/default/..%2F..%2Fplotwire.db", 404, "chart_not_found")]
    public async Task Every_error_is_a_problem_with_a_code(string method, string path, int status, string code)
    {
        await using var server = await Server.StartAsync();

        var problem = (await server.Api.SendAsync(new HttpMethod(method), path)).Expect(status);

        Assert.Equal(
            ("application/problem+json", code, $"{status}"),
            (problem.Header("Content-Type"), problem["code"], problem["status"]));
    }

    [Fact]
    public async Task A_chart_can_be_cached_and_an_error_object_is_not_served()
    {
        await using var server = await Server.StartAsync();
        await server.Api.SubmitAsync(Samples.Job(1));
        await server.PublishAsync(Topics.ChartJobs, Samples.PriceJob(2, "NOPE"));
        await server.DrainAsync();
        var url = (await server.Api.FinishedAsync("1"))["chart_url"];
        var failed =
            (await server.Get<JobStore>().ListAsync("default", "2", new(1), default)).Items[0].Latest.ObjectName;

        var chart = await server.Api.GetAsync(url);
        var head = await server.Api.SendAsync(HttpMethod.Head, url);
        using var http = new HttpClient
        {
            DefaultRequestHeaders = { IfNoneMatch = { new EntityTagHeaderValue(chart.Header("ETag")) } },
        };

        Assert.Contains("immutable", chart.Header("Cache-Control"));
        Assert.Equal(($"{chart.Bytes.Length}", 0), (head.Header("Content-Length"), head.Bytes.Length));
        Assert.Equal(304, (int)(await http.GetAsync(url)).StatusCode);
        (await server.Api.GetAsync($"/{failed}")).Expect(404);
    }

    [Fact]
    public async Task A_callback_to_a_private_address_is_refused_at_submission()
    {
        await using var server = await Server.StartAsync();

        // The job has a second error, so it could not run even if the guard allowed the address.
        var job = Samples.Job(1, "http://192.0.2.1/callback", """ "plot_type": "spiral" """);
        var refusal = (await server.Api.PostAsync("/v1/charts", job)).Expect(422);

        Assert.Equal(("address_refused", "callback_url"), (refusal["code"], refusal["field"]));
    }
}
