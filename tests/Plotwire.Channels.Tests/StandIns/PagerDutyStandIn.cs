using System.Collections.Concurrent;

namespace Plotwire.Channels.Tests.StandIns;

internal sealed class PagerDutyStandIn : HttpStandIn
{
    public override string Type => "pagerduty";

    public override object Fields => new { url = $"{Url}/v2/enqueue", routing_key = Secret };

    public string Origin => Url;

    /// <summary>The last action on each alert. As in PagerDuty, an action on an unknown alert is dropped.</summary>
    public ConcurrentDictionary<string, string> Alerts { get; } = [];

    protected override Response Accept(Call call)
    {
        var (json, payload) = (call.Json, call.Json["payload"]);
        var (action, key) = (TextOf(json["event_action"]), TextOf(json["dedup_key"]));
        Require(call.Path == "/v2/enqueue", "Events have their path.");
        Require(TextOf(json["routing_key"]) == Secret, "The routing key is sent.");
        Require(call.Body.Length <= 512_000 && key.Length is > 0 and <= 255, "The event and its key are small.");
        Require(action is "trigger" or "acknowledge" or "resolve", "The action is known.");
        if (action == "trigger")
        {
            Require(TextOf(payload!["summary"]).Length is > 0 and <= 1_024, "The summary has 1 to 1,024 characters.");
            Require(TextOf(payload["source"]).Length > 0, "There is a source.");
            Require(
                TextOf(payload["severity"]) is "critical" or "error" or "warning" or "info", "There is a severity.");
            Require(Each(json["images"]).All(image => $"{image["src"]}"[..6] == "https:"), "Images are on HTTPS.");
            Record(new SeenMessage($"{payload["summary"]}\n{payload["custom_details"]!["text"]}")
            {
                Links = [.. Each(json["links"]).Select(link => TextOf(link["href"]))],
                ImageUrl = Each(json["images"]).SingleOrDefault()?["src"]!.ToString(),
            });
        }

        if (action == "trigger" || Alerts.ContainsKey(key))
        {
            Alerts[key] = action;
        }

        return new Response(202, new { status = "success", message = "Event processed", dedup_key = key });
    }

    protected override Response Refuse(ServiceFailure failure) => failure switch
    {
        ServiceFailure.Down => new(500),
        ServiceFailure.Throttled => new(429, null, ("Retry-After", $"{PauseSeconds}")),
        _ => new(400, new { status = "invalid event", errors = new[] { $"Invalid routing key {Secret}" } }),
    };
}
