namespace Plotwire.Alarms.Tests.Api;

public sealed class RouteTests() : AlarmHostTest(onFirestore: false)
{
    private const string High = """{"metric": "m", "operator": ">", "threshold": 1}""";

    [Fact]
    public async Task A_filtered_list_pages_without_losing_or_repeating()
    {
        for (var index = 10; index < 30; index++)
        {
            await AlarmAsync(High, index % 3 == 0 || index > 25 ? """, "tags": ["db"]""" : "", $"a{index}");
        }

        var names = new List<string>();
        for (var cursor = "?"; cursor.Length > 0;)
        {
            var page = await Api.GetAsync($"/v1/alarms?tag=db&limit=2&cursor={cursor.Trim('?')}");
            Assert.InRange(page.Items.Length, 0, 2);
            names.AddRange(page.Items.Select(alarm => alarm.Field("name")));
            cursor = page["next"];
        }

        Assert.Equal(["a12", "a15", "a18", "a21", "a24", "a26", "a27", "a28", "a29"], names);
    }

    [Fact]
    public async Task Each_filter_narrows_the_list_and_a_misspelt_one_is_refused()
    {
        await MonitorAsync();
        await AlarmAsync(
            $$"""{"any_of": [{"monitor": "shop"}]}""",
            """, "severity": "critical", "description": "The Till" """,
            "site");
        await AlarmAsync(High, name: "load");
        await ChangeAsync("""{"channels": [], "enabled": false}""", "load");

        foreach (var (query, name) in new[]
        {
            ("severity=critical,info", "site"), ("monitor=shop", "site"), ("q=till", "site"), ("channel=team", "site"),
            ("metric=m", "load"), ("state=disabled", "load"),
        })
        {
            Assert.Equal(name, Assert.Single((await Api.GetAsync($"/v1/alarms?{query}")).Items).Field("name"));
        }

        (await Api.GetAsync("/v1/alarms?state=firing")).Expect(400);
        (await Api.GetAsync("/v1/alarms?tags=db")).Expect(400);
    }

    [Fact]
    public async Task Another_workspace_can_neither_read_nor_affect_this_workspaces_alarms()
    {
        await AlarmAsync(High);
        var silence = (await Api.PostAsync("/v1/silences", """{"alarms": ["z*"], "duration": "1h"}"""))["id"];
        var other = await Api.ForWorkspaceAsync("other");
        (await other.PostAsync("/v1/metrics", """{"name": "m", "value": 9}""")).Expect(202);
        (await other.PostAsync("/v1/silences", """{"alarms": ["*"], "duration": "1h"}""")).Expect(201);
        await ExpectAsync();

        await PostAsync("m", 2);
        await ExpectAsync("Error: mean of m over 5 min is 2, above 1 (a)");

        Assert.Empty((await other.GetAsync("/v1/alarms")).Items);
        Assert.Empty((await other.GetAsync("/v1/incidents?alarm=a")).Items);
        (await other.GetAsync("/v1/alarms/a/history")).Expect(404);
        (await other.PostAsync("/v1/alarms/a/acknowledge")).Expect(404);
        (await other.DeleteAsync($"/v1/silences/{silence}")).Expect(404);
    }

    [Fact]
    public async Task A_single_value_given_for_a_list_field_is_returned_as_a_list()
    {
        await AlarmAsync(High, """, "tags": "db", "escalation": {"after": "15m", "channels": "team"}""");

        var alarm = await Api.GetAsync("/v1/alarms/a");

        Assert.Equal("""["db"]""", alarm["tags"]);
        Assert.Equal("""[{"after":"15m","channels":["team"]}]""", alarm["escalation"]);
    }

    [Fact]
    public async Task The_history_notes_when_an_alarm_has_no_channel_to_notify()
    {
        await AlarmAsync(High);
        await ChangeAsync("""{"channels": []}""");
        await PostAsync("m", 2);

        await ExpectAsync();

        var announced = (await Api.GetAsync("/v1/incidents")).Items[0].List("events")[1];
        Assert.Equal("It has no channel to tell.", announced.Field("note"));
    }

    [Fact]
    public async Task A_test_notice_has_the_chart_and_opens_no_incident()
    {
        await AlarmAsync(High);
        await PostAsync("m", 0.5);

        var trial = (await Api.PostAsync("/v1/alarms/a/test")).Expect(200);

        await ExpectAsync("Test: mean of m over 5 min is 0.5 (a)");
        Assert.Equal("ok", trial["standing"]);
        Assert.Empty((await Api.GetAsync("/v1/incidents")).Items);
    }

    [Fact]
    public async Task User_input_is_plain_text_in_a_notice()
    {
        const string Words = "{{alarm}} **[x](https://evil.example)** <b>";
        await AlarmAsync($$"""{"metric": "{{Words}}", "on": "every_event"}""", $""", "description": "{Words}" """);
        (await Api.PostAsync("/v1/metrics", $$"""{"name": "{{Words}}", "kind": "{{Words}}"}""")).Expect(202);

        var notice = (await ExpectAsync($"Error: {Words} reported {Words} (a)"))[0];

        Assert.StartsWith(Words, notice.Text);
        Assert.DoesNotContain("**[x]", notice.Data.Field("markdown"));
    }

    [Fact]
    public async Task Common_timestamp_formats_are_accepted()
    {
        string[] times =
        [
            "\"2026-03-02T09:00:00Z\"", "\"2026-03-02T10:00:00.000000000+01:00\"", "\"2026-03-02T09:00Z\"",
            "\"2026-03-02 09:00:00 UTC\"",
            "\"2026-03-02 04:00:00 -0500\"",
            "1772442000",
            "1772442000.0",
            "1772442000000",
        ];

        await PostAsync(times.Select(time => $$"""{"name": "a/b", "time": {{time}} }"""));

        var points = (await Api.GetAsync("/v1/metrics/a%2Fb")).Json.List("points");
        Assert.Equal(times.Select(_ => "2026-03-02T09:00:00Z"), points.Select(point => point.Field("time")));
    }

    [Fact]
    public async Task A_batch_that_is_sent_again_with_its_key_counts_once()
    {
        foreach (var key in new[] { "one", "one", "two" })
        {
            using var batch = new StringContent("""[{"name": "m", "value": 1}, {"name": "m", "value": 2}]""");
            batch.Headers.Add("Idempotency-Key", key);
            (await Api.SendAsync(HttpMethod.Post, "/v1/metrics", batch)).Expect(202);
        }

        Assert.Equal("4", (await Api.GetAsync("/v1/metrics/m"))["count"]);
    }

    [Fact]
    public async Task A_tick_runs_a_round_unless_it_is_stale()
    {
        await AlarmAsync(High);
        await PostAsync("m", 2);
        const string Stale = """{"message": {"messageId": "1", "data": "", "publishTime": "2026-03-02T09:50:00Z"}}""";
        (await Api.PostAsync("/functions/EvaluateAlarms", Stale)).Expect(204);
        Assert.NotEqual("triggered", await StateAsync());

        await Server.PublishAsync("alarm-ticks", "tick");
        await Server.DrainAsync();

        Assert.Equal("triggered", Assert.Single(Inbox.Take())["state"]);
    }

    [Fact]
    public async Task The_command_line_creates_changes_acknowledges_and_silences_an_alarm()
    {
        using var tool = new CliRunner();
        async Task<string> RunAsync(string line) =>
            (await tool.RunAsync([.. line.Split(' '), "--url", Api.Url, "--key", Server.AdminKey])).Expect(0).Output;

        await RunAsync("alarm-policy --critical team");
        await RunAsync("alarms add a --metric m --operator gt --threshold 9 --severity critical");
        await RunAsync("alarms change a --threshold 1 --tags db,web");
        Assert.Empty(await RunAsync("metrics post m 2.5"));
        await ExpectAsync("Critical: mean of m over 5 min is 2.5, above 1 (a)");

        Assert.Matches("since 2026-03-02T10:00.*: mean of m", await RunAsync("alarms show a"));
        Assert.Contains("acknowledged", await RunAsync("alarms ack a"));
        tool.Folder.Write("b.json", """{"Name": "x", "Conditions": {"Metric": "m", "absentFor": "1h"}}""");
        await RunAsync("alarms add b --file b.json --absent-for 2h");
        Assert.Contains("2h", await RunAsync("alarms show b --json"));
        await RunAsync("silences add --tags db --duration 1h");
        Assert.Matches(
            @"a\s+acknowledged\s+critical\s+2026-03-02T11:00", await RunAsync("alarms list --status acknowledged"));
    }
}
