using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using Plotwire.Core.Jobs;

namespace Plotwire.Alarms.Tests.Api;

public sealed class RefusalTests() : AlarmHostTest(onFirestore: false)
{
    private const string ValidCondition = """{"metric": "m", "operator": ">", "threshold": 1}""";

    private static readonly (string Conditions, string Field)[] BadConditions =
    [
        ("null", "conditions"),
        ("[]", "conditions"),
        ("{}", "conditions.metric"),
        ("""{"metric": "m", "threshold": 1}""", "conditions.operator"),
        ("""{"metric": "m", "operator": "=>", "threshold": 1}""", "conditions.operator"),
        ("""{"metric": "m", "operator": ">"}""", "conditions.threshold"),
        ("""{"metric": "m", "operator": ">", "threshold": "NaN"}""", "conditions.threshold"),
        ("""{"metric": "m", "operator": ">", "treshold": 1}""", "conditions.treshold"),
        ("""{"metric": "m", "operator": ">", "threshold": 1, "aggregate": "mode"}""", "conditions.aggregate"),
        ("""{"metric": "m", "operator": ">", "threshold": 1, "aggregate": "p101"}""", "conditions.aggregate"),
        ("""{"metric": "m", "operator": ">", "threshold": 1, "percentile": 0.95}""", "conditions.percentile"),
        ("""{"metric": "m", "operator": ">", "threshold": 1, "window": 300}""", "conditions.window"),
        ("""{"metric": "m", "operator": ">", "threshold": 1, "window": "0s"}""", "conditions.window"),
        ("""{"metric": "m", "operator": ">", "threshold": 1, "aggregate": "p95", "window": "30d"}""",
            "conditions.window"),
        ("""{"metric": "m", "operator": ">", "threshold": 1, "for": "soon"}""", "conditions.for"),
        ("""{"monitor": "shpo"}""", "conditions.monitor"),
        ("""{"monitor": "shpo", "objective": 99}""", "conditions.monitor"),
        ("""{"monitor": "shop", "trigger_on": ["down", "sideways"]}""", "conditions.trigger_on[1]"),
        ("""{"monitor": "shop", "trigger_on": []}""", "conditions.trigger_on"),
        ("""{"monitor": "shop", "trigger_on": ["degraded"]}""", "conditions.response_time"),
        ("""{"monitor": "shop", "response_time": 2}""", "conditions.response_time"),
        ("""{"monitor": "shop", "consecutive_failures": 0}""", "conditions.consecutive_failures"),
        ("""{"monitor": "shop", "status_codes": [99]}""", "conditions.status_codes[0]"),
        ("""{"metric": "m", "absent_for": "5m", "threshold": 1}""", "conditions.threshold"),
        ("""{"metric": "m", "baseline": "10m"}""", "conditions.baseline"),
        ("""{"metric": "m", "baseline": "1d", "percent": 5, "deviations": 2}""", "conditions.percent"),
        ("""{"metric": "m", "objective": 99.9}""", "conditions.divided_by"),
        ("""{"metric": "m", "divided_by": "n", "objective": 0.999}""", "conditions.objective"),
        ("""{"monitor": "shop", "objective": 99, "burn": [{"long": "1h"}]}""", "conditions.burn[0].rate"),
        ("""{"metric": "m", "on": "some"}""", "conditions.on"),
        ("""{"all_of": []}""", "conditions.all_of"),
        ($$"""{"all_of": [{{ValidCondition}}, {"any_of": [{"metric": "m"}]}]}""",
            "conditions.all_of[1].any_of[0].operator"),
        ("""{"any_of": [{"metric": "m", "on": "every_event"}]}""", "conditions.any_of[0].on"),
        ("""{"dataset": "none", "operator": ">", "threshold": 1}""", "conditions.dataset"),
        ("""{"dataset": "d", "column": "name", "operator": ">", "threshold": 1}""", "conditions.column"),
        ("""{"dataset": "d", "window": "1h", "operator": ">", "threshold": 1}""", "conditions.time_column"),
        ("""{"dataset": "d", "filter": {"size": {"near": 1}}, "operator": ">", "threshold": 1}""",
            "conditions.filter.size.near"),
    ];

    [Fact]
    public async Task An_invalid_condition_is_refused_on_save_and_its_field_is_named()
    {
        await MonitorAsync();
        await Api.UploadAsync("d.csv", "name,size\na,1\nb,2");
        await AlarmAsync(ValidCondition);

        foreach (var (conditions, field) in BadConditions)
        {
            var created = await Api.PostAsync("/v1/alarms", $$"""{"name": "b", "conditions": {{conditions}} }""");
            var changed = await Api.PatchAsync("/v1/alarms/a", $$"""{"conditions": {{conditions}} }""");
            Assert.All([created, changed], refusal => AssertNames(field, refusal));
        }

        Assert.Equal(
            "m", Assert.Single((await Api.GetAsync("/v1/alarms")).Items).GetProperty("conditions").Field("metric"));
    }

    [Fact]
    public async Task Any_other_invalid_field_is_refused_and_named()
    {
        await AlarmAsync(ValidCondition, name: "top");
        await AlarmAsync(ValidCondition, """, "parent": "top" """, "below");
        (string Fields, string Field)[] changes =
        [
            (""" "name": "other" """, "name"),
            (""" "chanels": ["team"]""", "chanels"),
            (""" "channels": ["nobody"]""", "channels"),
            (""" "severity": "dire" """, "severity"),
            (""" "runbook_url": "javascript:alert(1)" """, "runbook_url"),
            (""" "parent": "nobody" """, "parent"),
            (""" "parent": "top" """, "parent"),
            (""" "parent": "below" """, "parent"),
            (""" "escalation": [{"after": "5m", "channels": ["nobody"]}]""", "escalation[0].channels"),
            (""" "escalation": [{"after": "5m", "channels": "team"}, {"after": "1m", "channels": "team"}]""",
                "escalation[1].after"),
            (""" "repeat": "1h", "conditions": {"metric": "m", "on": "every_event"}""", "repeat"),
        ];

        foreach (var (fields, field) in changes)
        {
            AssertNames(
                field, await Api.PatchAsync("/v1/alarms/top", $"{{{fields}}}"));
        }

        (await Api.PostAsync("/v1/alarms", $$"""{"name": "top", "conditions": {{ValidCondition}} }""")).Expect(409);
        AssertNames("duration", await Api.PostAsync("/v1/alarms/top/silence"));
        AssertNames("until", await Api.PostAsync("/v1/alarms/top/silence", """{"until": "2020-01-01T00:00:00Z"}"""));
        AssertNames("alarms", await Api.PostAsync("/v1/silences", """{"duration": "1h"}"""));
        AssertNames(
            "routes.critical", await Api.PutAsync("/v1/alarm-policy", """{"routes": {"critical": ["nobody"]}}"""));
    }

    [Fact]
    public async Task One_bad_point_refuses_its_whole_batch()
    {
        (string Point, string Field)[] points =
        [
            ("""{"value": 1}""", "[1].name"),
            ("""{"name": "m", "value": null}""", "[1].value"),
            ("""{"name": "m", "value": "high"}""", "[1].value"),
            ("""{"name": "m", "value": 1e999}""", "[1].value"),
            ("""{"name": "m", "time": "2026-03-02T10:00:00"}""", "[1].time"),
            ("""{"name": "m", "time": "2027-03-02T10:00:00Z"}""", "[1].time"),
            ("""{"name": "m", "time": 12}""", "[1].time"),
            ("""{"name": "m", "timestamp": 1772445600}""", "[1].timestamp"),
            ("7", "[1]"),
        ];

        foreach (var (point, field) in points)
        {
            AssertNames(field, await Api.PostAsync("/v1/metrics", $$"""[{"name": "m", "value": 1}, {{point}}]"""));
        }

        Assert.Empty((await Api.GetAsync("/v1/metrics")).Items);
    }

    [Fact]
    public void Any_mixture_of_fields_gives_a_rule_or_an_error_that_names_a_field()
    {
        var known = BadConditions.Select(bad => JsonNode.Parse(bad.Conditions))
            .OfType<JsonObject>()
            .SelectMany(fields => fields)
            .ToArray();
        var any = Gen.Int[0, known.Length - 1].Select(index => known[index]);
        var field = Gen.Select(any, any, Gen.Int[0, 5], (one, other, mix) =>
            KeyValuePair.Create(one.Key, (mix == 0 ? other : one).Value?.DeepClone()));

        foreach (var fields in field.Array[1, 5].Cases(3_000))
        {
            var conditions = new JsonObject(fields.DistinctBy(pair => pair.Key));
            var fault =
                Record.Exception(() => AlarmRule.Read(JsonElement.Parse($$"""{"conditions": {{conditions}} }""")));
            if (fault is not null)
            {
                Assert.StartsWith("conditions.", Assert.IsType<JobException>(fault).Field);
            }
        }
    }

    private static void AssertNames(string field, ApiResponse refusal)
    {
        Assert.Equal(field, refusal.Expect(422)["field"]);
        Assert.StartsWith(field, refusal["detail"]);
    }
}
