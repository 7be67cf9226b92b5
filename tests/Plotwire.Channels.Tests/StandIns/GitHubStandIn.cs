namespace Plotwire.Channels.Tests.StandIns;

internal sealed class GitHubStandIn(string type) : HttpStandIn
{
    public override string Type => type;

    public override object Fields => type == "github_comment"
        ? new { url = Url, token = Secret, repository = "acme/shop", issue = 12 }
        : new { url = Url, token = Secret, repository = "acme/shop", sha = "abc1234" };

    protected override Response Accept(Call call)
    {
        Require(call.Header("Authorization") == $"Bearer {Secret}", "The token is sent.");
        Require(call.Header("User-Agent").Length > 0, "It says who calls.");
        Record(call.Path.Split('/') switch
        {
            [_, "repos", "acme", "shop", "issues", var issue, "comments"] => Comment(call) with { Destination = issue },
            [_, "repos", "acme", "shop", "statuses", var sha] => Status(call, sha),
            _ => throw new InvalidDataException($"{call.Path} is a route."),
        });
        return new Response(201, new { id = 1 });
    }

    protected override Response Refuse(ServiceFailure failure) => failure switch
    {
        ServiceFailure.Down => new(502, new { message = "Server Error" }),
        ServiceFailure.Throttled => new(
            403,
            new { message = "API rate limit exceeded" },
            ("x-ratelimit-remaining", "0"),
            ("x-ratelimit-reset", $"{PausedUntil.ToUnixTimeSeconds() + 1}")),
        ServiceFailure.Gone => new(410, new { message = "This issue was deleted" }),
        _ => new(403, new { message = $"Resource not accessible by {Secret}" }, ("x-ratelimit-remaining", "4999")),
    };

    private static SeenMessage Comment(Call call)
    {
        var body = TextOf(call.Json["body"]);
        Require(body.Length is > 0 and <= 65_536, "A comment has 1 to 65,536 characters.");
        return SeenMessage.OfMarkdown(body).WithMentions();
    }

    private static SeenMessage Status(Call call, string sha)
    {
        var (state, description) = (TextOf(call.Json["state"]), TextOf(call.Json["description"]));
        Require(state is "error" or "failure" or "pending" or "success", "The state is known.");
        Require(description.Length <= 140 && !description.Any(char.IsSurrogate), "The description is short and plain.");
        return new SeenMessage(description)
        {
            Destination = $"{sha} {state}",
            ImageUrl = call.Json["target_url"]?.ToString(),
        };
    }
}
