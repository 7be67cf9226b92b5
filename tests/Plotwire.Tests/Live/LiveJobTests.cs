using System.Text.Json;
using Plotwire.Core.Ports;
using Plotwire.Tests.OpenApi;
using static Plotwire.Tests.Live.ModelSyncClient;

namespace Plotwire.Tests.Live;

public sealed class LiveJobTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private const string Data = "'data': {'x': [1, 2], 'y': [3, 4]}";

    private readonly Server _server = shared.Server;

    [Fact]
    public async Task A_finished_job_is_published_as_an_update_in_the_gems_format_and_Plotwire_ignores_it()
    {
        await _server.Api.SubmitAsync(
            WithDoubleQuotes($"{{'job_id': 42, 'model_sync': 'Report', 'metadata': {{'by': 7}}, {Data}}}"));
        await _server.DrainAsync();

        var (attributes, payload) = Assert.Single(PublishedFor(_server, "42"));
        var (data, headers) = (payload.GetProperty("data"), payload.GetProperty("headers"));
        Assert.Equal("true", attributes.Field("service_model_sync"));
        Assert.Equal("""{"klass":"Report","action":"update"}""", payload.Field("info"));
        Assert.Equal((42, "completed"), (data.GetProperty("id").GetInt32(), data.Field("status")));
        Assert.Equal(JsonValueKind.Null, data.GetProperty("error_message").ValueKind);
        Assert.Equal("image/png", (await _server.Api.GetAsync(data.Field("chart_url"))).Header("Content-Type"));
        Assert.Equal(
            ("plotwire", "Report/42", "Report/update/42"),
            (headers.Field("app_key"), headers.Field("ordering_key"), headers.Field("internal_key")));
        (await _server.Api.GetAsync("/v1/datasets/Report")).Expect(404);
    }

    [Fact]
    public async Task A_failure_is_published_too_and_only_once_however_often_its_callback_is_tried()
    {
        await using var server = await Server.StartAsync();
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(server.Receiver.Calls.Count < 3 ? 500 : 200);

        await server.PublishAsync(Topics.ChartJobs, WithDoubleQuotes($$"""
            {'job_id': 'a', 'callback_url': '{{server.Receiver.Url}}', 'filter': {'x': 9}, {{Data}},
             'model_sync': {'klass': 'Report', 'id': 7, 'action': 'drawn', 'target_app_key': 'shop'} }
            """));
        await server.Receiver.AcceptedAsync("a");

        var payload = Assert.Single(PublishedFor(server, "a")).Payload;
        var data = payload.GetProperty("data");
        Assert.Equal(("7", "empty_range", ""), (data.Field("id"), data.Field("error_code"), data.Field("chart_url")));
        Assert.Equal("drawn", payload.GetProperty("info").Field("action"));
        Assert.Equal("shop", payload.GetProperty("headers").Field("target_app_key"));
    }

    [Fact]
    public async Task Another_workspace_cannot_write_to_the_applications_on_the_topic()
    {
        var shop = await OpenAsync(_server);
        var job = WithDoubleQuotes($"{{'job_id': 'intruder', 'model_sync': 'Report', {Data}}}");

        Assert.Equal("model_sync", (await shop.Api.PostAsync("/v1/charts", job)).Expect(422)["field"]);
        await _server.PublishAsync(Topics.ChartJobs, job, ("workspace", shop.Workspace));
        await _server.DrainAsync();

        Assert.Equal("failed", (await shop.Api.FinishedAsync("intruder"))["status"]);
        Assert.Empty(PublishedFor(_server, "intruder"));
    }

    [Theory]
    [InlineData("'model_sync': 5", "invalid_job", "model_sync")]
    [InlineData("'model_sync': {'id': 1}", "invalid_job", "model_sync.klass")]
    [InlineData("'model_sync': {'klass': 'Report', 'action': 'destroy'}", "invalid_job", "model_sync.action")]
    [InlineData("'filter': {'x': {'over': 1}}", "invalid_job", "filter.x.over")]
    [InlineData("'filter': {'z': 1}", "column_not_found", "filter.z")]
    public async Task A_faulty_option_is_refused_by_name(string option, string code, string field)
    {
        var answer = (await _server.Api.PostAsync("/v1/charts", WithDoubleQuotes($"{{{option}, {Data}}}"))).Expect(422);

        Assert.Equal((code, field), (answer["code"], answer["field"]));
    }

    [Fact]
    public async Task A_job_that_is_sent_again_keeps_its_chart_and_a_new_ID_draws_the_current_rows()
    {
        var shop = await OpenAsync(_server);
        async Task<string> DrawAsync(string id)
        {
            await shop.Api.SubmitAsync(WithDoubleQuotes(
                $"{{'job_id': '{id}', 'data_source_params': {{'dataset': 'Order'}}, 'aggregate': 'count'}}"));
            return (await shop.Api.FinishedAsync(id))["alt_text"];
        }

        await shop.SendAsync(Message("create", "'id': 1, 'state': 'open'"));
        var first = await DrawAsync("a");
        await shop.SendAsync(Message("update", "'id': 1, 'state': 'paid'"));

        Assert.Contains("open", first);
        Assert.Equal(first, await DrawAsync("a"));
        Assert.Equal(first.Replace("open", "paid"), await DrawAsync("b"));
    }

    [Fact]
    public async Task Without_the_sync_module_its_routes_return_501_and_jobs_get_a_warning()
    {
        await using var server = await Server.StartAsync("MODULES=core");

        (await server.Api.PostAsync("/v1/changes", Message("create", "'id': 1"))).Expect(501);
        await server.Api.SubmitAsync(WithDoubleQuotes($"{{'job_id': 1, 'model_sync': 'Report', {Data}}}"));
        await server.DrainAsync();

        Assert.Contains("model_sync is ignored", (await server.Api.FinishedAsync("1"))["warnings"]);
        Assert.Empty(PublishedFor(server, "1"));
    }

    private static IEnumerable<(JsonElement Attributes, JsonElement Payload)> PublishedFor(Server server, string jobId)
    {
        var path = Path.Combine(server.StatePath, "topics", "model_sync.jsonl");
        return (File.Exists(path) ? File.ReadAllLines(path) : [])
            .Select(line => JsonElement.Parse(line))
            .Select(line => (line.GetProperty("attributes"), Payload: JsonElement.Parse(line.Field("data"))))
            .Where(message => message.Payload.GetProperty("data").Field("job_id") == jobId);
    }
}
