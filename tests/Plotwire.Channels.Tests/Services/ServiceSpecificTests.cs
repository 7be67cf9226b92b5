namespace Plotwire.Channels.Tests.Services;

/// <summary>Behaviour that is specific to one service.</summary>
public sealed class ServiceSpecificTests(SharedServer shared) : WorkspaceTest(shared)
{
    private static readonly object WithChart = new { subject = "Fit", chart = Requests.Chart };

    [Fact]
    public async Task A_Slack_webhook_that_cannot_fetch_the_chart_still_gets_the_message_and_a_link()
    {
        await using var slack = new SlackWebhookStandIn { CanFetchImages = false };
        await Api.AddAsync("it", slack);

        (await Api.DeliverAsync("it", WithChart)).Is("delivered");

        Assert.EndsWith(".png", Assert.Single(Assert.Single(slack.Seen).Links));
    }

    [Theory]
    [InlineData("C0RELEASES", "C0RELEASES")]
    [InlineData("C0MISTYPED", "C0GENERAL")]
    public async Task A_Slack_webhook_tries_the_requested_channel_and_falls_back_to_its_default(
        string asked, string got)
    {
        await using var slack = new SlackWebhookStandIn();
        await Api.AddAsync("it", slack);

        (await Api.DeliverAsync("it", new { body = "Hello", options = new { slack_channel = asked } })).Is("delivered");

        Assert.Equal(got, Assert.Single(slack.Seen).Destination);
        Assert.Equal("active", (await Api.GetAsync("/v1/channels/it"))["status"]);
    }

    [Fact]
    public async Task A_PagerDuty_url_with_no_path_gets_the_default_path()
    {
        await using var pager = new PagerDutyStandIn();
        await Api.AddAsync("it", pager, new { url = pager.Origin });

        (await Api.DeliverAsync("it", new { body = "Hello" })).Is("delivered");

        Assert.Empty(pager.Violations);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task A_Slack_bot_that_is_cut_off_between_its_requests_repeats_no_message(int requestsBefore)
    {
        await using var slack = new SlackBotStandIn();
        await Api.AddAsync("it", slack);
        slack.FailWith(ServiceFailure.None, requestsBefore);
        slack.FailWith(ServiceFailure.Disconnected);

        var message = new { subject = "Fit", chart = Requests.Chart, options = new { slack_mention = "U0OWNER" } };
        (await Api.DeliverAsync("it", message)).Is("delivered");

        Assert.Equal(["", "<@U0OWNER>"], slack.Seen.Select(seen => string.Concat(seen.Mentions)));
        Assert.NotNull(slack.Seen[0].Upload);
        Assert.Empty(slack.Violations);
    }

    [Fact]
    public async Task A_Slack_bot_that_may_not_upload_delivers_the_text_and_says_what_is_missing()
    {
        await using var slack = new SlackBotStandIn { MayUpload = false };
        await Api.AddAsync("it", slack);

        var delivery = (await Api.DeliverAsync("it", WithChart)).Is("delivered");

        Assert.Contains("missing_scope", delivery.Field("answer"));
        Assert.EndsWith(".png", Assert.Single(slack.Seen.SelectMany(seen => seen.Links)));
    }

    [Fact]
    public async Task A_chart_that_Discord_finds_too_large_becomes_a_link()
    {
        await using var discord = new DiscordStandIn { MaxFileBytes = 100 };
        await Api.AddAsync("it", discord);

        (await Api.DeliverAsync("it", WithChart)).Is("delivered");

        Assert.EndsWith(".png", Assert.Single(Assert.Single(discord.Seen).Links));
    }

    [Fact]
    public async Task A_chart_that_Discord_refuses_for_another_reason_becomes_a_link_too()
    {
        await using var discord = new DiscordStandIn();
        await Api.AddAsync("it", discord);
        discord.Scripted.Enqueue(new(400, new { code = 50035, message = "Invalid Form Body" }));

        (await Api.DeliverAsync("it", WithChart)).Is("delivered");

        Assert.EndsWith(".png", Assert.Single(Assert.Single(discord.Seen).Links));
    }

    [Fact]
    public async Task A_deleted_Discord_thread_or_a_revoked_Telegram_token_disables_its_channel()
    {
        await using var discord = new DiscordStandIn();
        await using var telegram = new TelegramStandIn();
        await Task.WhenAll(Api.AddAsync("discord", discord), Api.AddAsync("telegram", telegram));
        discord.Scripted.Enqueue(new(400, new { code = 10003, message = "Unknown Channel" }));
        telegram.Scripted.Enqueue(new(401, new { ok = false, description = "Unauthorized" }));

        await Api.EndedAsync(await Api.NotifyAsync("discord telegram", new { body = "Hello" }));

        var channels = (await Api.GetAsync("/v1/channels")).Items;
        Assert.Equal(["disabled", "disabled"], channels.Select(channel => channel.Field("status")));
    }

    [Fact]
    public async Task A_photo_that_Telegram_refuses_becomes_a_link()
    {
        await using var telegram = new TelegramStandIn { TakesPhotos = false };
        await Api.AddAsync("it", telegram);

        (await Api.DeliverAsync("it", WithChart)).Is("delivered");

        Assert.EndsWith(".png", Assert.Single(Assert.Single(telegram.Seen).Links));
    }

    [Fact]
    public async Task Text_too_long_for_a_Telegram_caption_is_sent_once_in_full_before_its_chart()
    {
        await using var telegram = new TelegramStandIn();
        await Api.AddAsync("it", telegram);
        telegram.FailWith(ServiceFailure.None);
        telegram.FailWith(ServiceFailure.Down);
        var body = new string('a', 2_000);

        (await Api.DeliverAsync("it", new { body, chart = Requests.Chart })).Is("delivered", attempts: 2);

        Assert.Equal([false, true], telegram.Seen.Select(seen => seen.Upload is not null));
        Assert.StartsWith(body, telegram.Seen[0].Text);
    }

    [Fact]
    public async Task A_Telegram_channel_follows_its_group_to_a_new_chat_ID()
    {
        await using var telegram = new TelegramStandIn { ChatId = -1_000_000_000_042 };
        await Api.AddAsync("it", telegram);

        (await Api.DeliverAsync("it", new { body = "Hello" })).Is("delivered", attempts: 1);

        Assert.Equal("-1000000000042", (await Api.GetAsync("/v1/channels/it"))["chat_id"]);
    }

    [Fact]
    public async Task A_chart_in_a_format_that_chats_do_not_show_is_attached_or_linked()
    {
        await using var telegram = new TelegramStandIn();
        await using var teams = new TeamsStandIn();
        await Api.AddAsync("telegram", telegram);
        await Api.AddAsync("teams", teams);
        var chart = System.Text.Json.JsonElement.Parse(Samples.Job(null, more: """ "format": "pdf" """));

        await Api.EndedAsync(await Api.NotifyAsync("telegram teams", new { chart }));

        Assert.Equal("%PDF"u8.ToArray(), Assert.Single(telegram.Seen).Upload![..4]);
        Assert.Null(Assert.Single(teams.Seen).ImageUrl);
        Assert.EndsWith(".pdf", Assert.Single(teams.Seen[0].Links));
    }

    [Fact]
    public async Task PagerDuty_shows_a_chart_that_is_served_over_HTTPS()
    {
        await using var server = await Server.StartAsync("PUBLIC_URL=https://cdn.example");
        await using var pager = new PagerDutyStandIn();
        await server.Api.AddAsync("it", pager);

        (await server.Api.DeliverAsync("it", WithChart)).Is("delivered");

        Assert.StartsWith("https://cdn.example/charts/", Assert.Single(pager.Seen).ImageUrl);
    }

    [Fact]
    public async Task A_number_that_takes_MMS_gets_the_chart_as_a_picture()
    {
        await using var twilio = new TwilioStandIn();
        await Api.AddAsync("it", twilio, new { chart = "mms" });

        (await Api.DeliverAsync("it", WithChart)).Is("delivered");

        Assert.EndsWith(".png", Assert.Single(twilio.Seen).ImageUrl);
    }
}
