namespace Plotwire.Channels.Tests.Flow;

/// <summary>Build notices go to the default workspace, so each test has a server of its own.</summary>
public sealed class BuildTests : IAsyncLifetime
{
    private const string Sha = "0123456789abcdef0123456789abcdef01234567";

    private static readonly object Failed = new
    {
        id = "b-1",
        status = "FAILURE",
        projectId = "shop",
        startTime = "2026-01-05T10:00:00.123456789Z",
        finishTime = "2026-01-05T10:03:20.987654321Z",
        logUrl = "https://console.example/builds/b-1?project=7",
        tags = new[] { "web", "production" },
        substitutions = new
        {
            REPO_NAME = "site",
            BRANCH_NAME = "<!channel>",
            COMMIT_SHA = Sha,
            TRIGGER_NAME = "deploy",
        },
    };

    private readonly SlackBotStandIn _slack = new();
    private Server _server = null!;

    public async ValueTask InitializeAsync()
    {
        _server = await Server.StartAsync("BUILD_MAINTAINER=U0DEFAULT", "BUILD_CHANNELS=builds,commit");
        await _server.Api.AddAsync("builds", _slack);
    }

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        await _slack.DisposeAsync();
    }

    [Fact]
    public async Task A_failed_production_build_is_posted_once_and_its_thread_mentions_the_maintainer()
    {
        await using var github = new GitHubStandIn("github_status");
        await _server.Api.AddAsync("commit", github);

        await PublishAsync(
            Requests.Json(Failed, new { status = "QUEUED" }),
            Requests.Json(Failed),
            Requests.Json(Failed, new { images = new[] { "late" } }),
            Requests.Json(Failed, new { status = "WORKING" }));

        Assert.Equal(2, _slack.Seen.Count);
        var (notice, mention) = (_slack.Seen[0], _slack.Seen[1]);
        Assert.All(
            ["Build failed: deploy", "Status: FAILURE", "site, <!channel>, 0123456", "web, production", "3 min 20 s"],
            part => Assert.Contains(part, notice.Text));
        Assert.Equal(["https://console.example/builds/b-1?project=7"], notice.Links);
        Assert.Empty(notice.Mentions);
        Assert.Equal(("<@U0DEFAULT>", notice.Thread.Id), (Assert.Single(mention.Mentions), mention.Thread.Parent));
        Assert.Equal($"{Sha} failure", Assert.Single(github.Seen).Destination);
    }

    [Theory]
    [InlineData("C0RELEASES", "U0OTHER", "C0RELEASES", "<@U0OTHER>")]
    [InlineData("", "S0TEAM", "C0GENERAL", "<!subteam^S0TEAM>")]
    [InlineData("C0MISTYPED", "!everyone", "C0GENERAL", "<@U0DEFAULT>")]
    public async Task Valid_substitutions_override_the_channel_and_the_maintainer(
        string channel, string maintainer, string expectedChannel, string expectedMention)
    {
        var substitutions = new { _BUILD_SLACK_CHANNEL_ID = channel, _BUILD_MAINTAINER_SLACK_ID = maintainer };

        await PublishAsync(Requests.Json(Failed, new { substitutions }));

        Assert.Equal([expectedChannel, expectedChannel], _slack.Seen.Select(seen => seen.Destination));
        Assert.Equal([expectedMention], _slack.Seen[1].Mentions);
        Assert.Equal("active", (await _server.Api.GetAsync("/v1/channels/builds"))["status"]);
    }

    [Fact]
    public async Task Nobody_is_mentioned_unless_the_build_both_failed_and_is_tagged_for_production()
    {
        await PublishAsync(
            Requests.Json(Failed, new { id = "a", status = "SUCCESS" }),
            Requests.Json(Failed, new { id = "b", status = "CANCELLED" }),
            Requests.Json(Failed, new { id = "c", tags = new[] { "preprod" } }));

        Assert.Equal([0, 0, 0], _slack.Seen.Select(seen => seen.Mentions.Count));
    }

    [Fact]
    public async Task A_build_with_missing_or_odd_fields_is_posted_with_what_it_has()
    {
        await PublishAsync(
            """{"status": "TIMEOUT"}""",
            """{"status": "TIMEOUT"}""",
            """{"status": 3, "tags": "x", "substitutions": [], "logUrl": "nowhere", "finishTime": 5, "source": null}""",
            """{"status": "EXPIRED", "source": {"gitSource": {"url": "https://me:hush@git.example/site"}}}""",
            "{}",
            "not JSON");

        Assert.Equal(
            [
                "Build expired in the queue: git.example/site• Status: EXPIRED• Source: git.example/site",
                "Build succeeded• Status: SUCCESS",
                "Build timed out• Status: TIMEOUT",
            ],
            _slack.Seen.Select(seen => seen.Text).Order());
        Assert.Contains("is not a build", Assert.Single(await _server.Api.DeadLettersAsync("state=parked")).ToString());
    }

    [Fact]
    public async Task Only_the_finished_build_among_Googles_sample_events_is_posted()
    {
        await PublishAsync(
            File.ReadAllText(Checkout.Reference("events/BuildEventData-simple.json")),
            File.ReadAllText(Checkout.Reference("events/BuildEventData-complex.json")));

        var notice = Assert.Single(_slack.Seen);
        Assert.Contains("Source: gs://sample-bucket/my-object.txt", notice.Text);
        Assert.Equal(["http://example.com/"], notice.Links);
    }

    private async Task PublishAsync(params string[] builds)
    {
        foreach (var build in builds)
        {
            await _server.PublishAsync("cloud-builds", build);
        }

        await _server.DrainAsync();
    }
}
