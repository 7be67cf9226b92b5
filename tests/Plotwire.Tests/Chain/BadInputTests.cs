using Plotwire.Core.Ports;

namespace Plotwire.Tests.Chain;

public sealed class BadInputTests
{
    private const string Prices = """ "plot_type": "candlestick", "data": null, "data_source_params": """;

    public static TheoryData<string, string, string> FaultyJobs => new()
    {
        { """ "plot_type": "spiral" """, "unknown_chart_type", "plot_type" },
        { Prices + """{"symbol": "NOPE"}""", "dataset_not_found", "data_source_params.symbol" },
        { Prices + """{"symbol": "../ACME"}""", "dataset_not_found", "data_source_params.symbol" },
        { Prices + """{"symbol": "ACME", "end_date": "1999-12-31"}""", "empty_range", "data_source_params" },
        { """ "data": {"x": [1, 2, 3], "y": [1, 2]} """, "invalid_data", "data.y" },
        { """ "data": null """, "invalid_job", "data" },
        { """ "y": "height" """, "column_not_found", "y" },
        { """ "width": 100000 """, "limit_exceeded", "width" },
        { $$""" "metadata": {"note": "{{new string('x', 70_000)}}"} """, "limit_exceeded", "metadata" },
    };

    [Theory]
    [MemberData(nameof(FaultyJobs), DisableDiscoveryEnumeration = true)]
    public async Task An_invalid_job_is_refused_by_Api_and_fails_once_if_published(
        string fault, string code, string field)
    {
        await using var server = await Server.StartAsync();
        await server.Api.UploadAsync("ACME.csv", Samples.Prices);
        var job = Samples.Job(1, server.Receiver.Url, fault);

        foreach (var route in new[] { "/v1/charts", "/v1/render" })
        {
            var refusal = (await server.Api.PostAsync(route, job)).Expect(422);
            Assert.Equal("application/problem+json", refusal.Header("Content-Type"));
            Assert.Equal(code, refusal["code"]);
            Assert.StartsWith(field, refusal["field"]);
        }

        Assert.Empty((await server.Api.GetAsync("/v1/charts")).Items);
        await server.PublishAsync(Topics.ChartJobs, job);
        await server.DrainAsync();

        var callback = Assert.Single(server.Receiver.Calls);
        Assert.Equal(("failed", code), (callback["status"], callback["error_code"]));
        Assert.Equal(callback["error_message"], (await server.Api.FinishedAsync("1"))["error_message"]);
        Assert.Empty((await server.Api.GetAsync("/v1/dead-letters")).Items);
    }

    public static TheoryData<string, string, string> MalformedEndings => new()
    {
        { "\n \"data\": {\"x\": [1, 2,", "invalid_json", "line 2" },
        { """ "title": "\ud800" }""", "invalid_json", "surrogate" },
        { """ "title": "a", "title": "b" }""", "invalid_json", "title" },
        { $""" "data": {new string('[', 40)}{new string(']', 40)} """ + "}", "limit_exceeded", "MAX_JSON_DEPTH" },
        { $$""" "title": "{{new string('x', 300_000)}}" }""", "limit_exceeded", "PLOTWIRE_MAX_" },
    };

    [Theory]
    [MemberData(nameof(MalformedEndings), DisableDiscoveryEnumeration = true)]
    public async Task A_malformed_job_with_a_readable_id_gets_a_callback(string ending, string code, string place)
    {
        await using var server = await Server.StartAsync("MAX_JOB_BYTES=280KB");
        var job = $$"""{"job_id": 9, "metadata": {"a": 1}, "callback_url": "{{server.Receiver.Url}}", {{ending}}""";

        var refusal = await server.Api.PostAsync("/v1/charts", job);
        await server.PublishAsync(Topics.ChartJobs, job);
        var callback = await server.Receiver.AcceptedAsync("9");

        Assert.InRange(refusal.Status, 400, 422);
        Assert.Equal((code, code), (refusal["code"], callback["error_code"]));
        Assert.All([refusal["detail"], callback["error_message"]], message => Assert.Contains(place, message));
        Assert.Equal("""{"a": 1}""", callback["metadata"]);
    }

    [Theory]
    [InlineData("not json at all", "default")]
    [InlineData("[1, 2, 3]", "default")]
    [InlineData("", "default")]
    [InlineData("""{"job_id": 1}""", "../other")]
    public async Task A_message_that_identifies_no_job_is_parked_with_the_reason(string data, string workspace)
    {
        await using var server = await Server.StartAsync();

        await server.PublishAsync(Topics.ChartJobs, data, ("workspace", workspace));
        var listed = Assert.Single(await server.Api.DeadLettersAsync("state=parked"));
        var letter = await server.Api.GetAsync($"/v1/dead-letters/{listed.Field("id")}");

        Assert.Equal(("RenderChart", "unreadable", "0"), (letter["function"], letter["reason"], letter["tries"]));
        Assert.Matches("JSON|workspace", letter["detail"]);
        Assert.Equal(data, letter["payload"]);
    }

    [Theory]
    [InlineData(""" "job_id": 1.5 """, "job_id")]
    [InlineData(""" "job_id": "" """, "job_id")]
    [InlineData(""" "job_id": {"a": 1} """, "job_id")]
    [InlineData(""" "job_id": "a\nb" """, "job_id")]
    [InlineData(""" "callback_url": "file:///etc/passwd" """, "callback_url")]
    [InlineData(""" "callback_url": "/relative" """, "callback_url")]
    [InlineData(""" "job_id": ".." """, "job_id")]
    [InlineData(""" "callback_url": "http://xn--é.test/", "plot_type": "spiral" """, "callback_url")]
    [InlineData(""" "callback_url": 5 """, "callback_url")]
    public async Task An_invalid_job_id_or_callback_url_is_refused_with_the_field_name(string fault, string field)
    {
        await using var server = await Server.StartAsync();

        var refusal = (await server.Api.PostAsync("/v1/charts", Samples.Job(1, more: fault))).Expect(422);

        Assert.Equal(("invalid_job", field), (refusal["code"], refusal["field"]));
    }

    [Theory]
    [InlineData("../x")]
    [InlineData("../../../../tmp/escaped")]
    [InlineData("a/b%2Fc?d#e")]
    [InlineData("C:\\x 株価 \"<b>\"")]
    public async Task A_job_id_is_treated_as_text_and_never_as_a_path(string id)
    {
        await using var server = await Server.StartAsync();

        var accepted = await server.Api.SubmitAsync(Samples.Job(id, server.Receiver.Url));
        await server.Receiver.AcceptedAsync(id);

        Assert.Equal(id, (await server.Api.GetAsync(accepted.Header("Location")))["job_id"]);
        var files = Directory.GetFiles(Path.Combine(server.StatePath, "objects"), "*", SearchOption.AllDirectories);
        Assert.Matches("^[0-9a-f]{32}$", Path.GetFileName(Assert.Single(files)));
    }
}
