using Plotwire.Channels.Sending;

namespace Plotwire.Channels.Tests.Contract;

public sealed class WebhookContract(SharedServer shared) : ChannelContract(shared, new WebhookStandIn());

public sealed class SlackWebhookContract(SharedServer shared) : ChannelContract(shared, new SlackWebhookStandIn());

public sealed class SlackBotContract(SharedServer shared) : ChannelContract(shared, new SlackBotStandIn());

public sealed class DiscordContract(SharedServer shared) : ChannelContract(shared, new DiscordStandIn());

public sealed class TeamsContract(SharedServer shared) : ChannelContract(shared, new TeamsStandIn());

public sealed class TelegramContract(SharedServer shared) : ChannelContract(shared, new TelegramStandIn());

public sealed class EmailContract(SharedServer shared) : ChannelContract(shared, new MailStandIn());

public sealed class SmsContract(SharedServer shared) : ChannelContract(shared, new TwilioStandIn());

public sealed class GitHubCommentContract(SharedServer shared)
    : ChannelContract(shared, new GitHubStandIn("github_comment"));

public sealed class GitHubStatusContract(SharedServer shared)
    : ChannelContract(shared, new GitHubStandIn("github_status"));

public sealed class PagerDutyContract(SharedServer shared) : ChannelContract(shared, new PagerDutyStandIn());

public sealed class WebPushContract(SharedServer shared) : ChannelContract(shared, new PushStandIn());

public sealed class EveryType(SharedServer shared)
{
    [Fact]
    public void Each_type_has_contract_tests_and_its_fields_are_documented()
    {
        var contracts = typeof(EveryType).Assembly.GetTypes().Where(type => type.BaseType == typeof(ChannelContract));
        var manual = File.ReadAllLines(Checkout.PathOf("docs/channels.md"));

        Assert.All(shared.Server.Get<ChannelTypes>().All, type =>
        {
            var row = manual.First(line => line.StartsWith($"| `{type.Name}` |", StringComparison.Ordinal));
            Assert.Contains($"{type.GetType().Name}Contract", contracts.Select(contract => contract.Name));
            Assert.All(type.Fields, field => Assert.Contains($"`{field.Name}`", row));
        });
    }
}
