using Microsoft.Extensions.DependencyInjection;
using Plotwire.Channels.Mail;
using Plotwire.Channels.Sending;
using Plotwire.Core.Configuration;

namespace Plotwire.Channels.Tests.Services;

/// <summary>Channels under the default address guard, which treats our stand-ins as private addresses.</summary>
public sealed class GuardTests
{
    private static readonly Settings Strict = new(Server.SettingsFrom().GetValueOrDefault);

    [Fact]
    public async Task Neither_HTTP_nor_SMTP_connects_to_a_name_that_is_private()
    {
        await using var slack = new SlackWebhookStandIn();
        await using var mail = new MailStandIn();
        await using var server = await Server.StartAsync(services => services
            .AddSingleton(_ => new ChannelHttpClient(Strict, TimeProvider.System))
            .AddSingleton(new SmtpSender(Strict, TimeProvider.System)));
        await server.Api.AddAsync("slack", slack);
        await server.Api.CreateAsync("mail", mail, new { url = mail.Url.Replace("127.0.0.1", "localhost") });

        var delivery = (await server.Api.DeliverAsync("slack", new { body = "Hello" })).Is("failed");
        var refusal = (await server.Api.PostAsync("/v1/channels/mail/verify")).Expect(502);

        Assert.All(
            [delivery.Field("answer"), refusal["detail"]], text => Assert.Contains("PLOTWIRE_EGRESS_ALLOW", text));
        Assert.Equal(
            "address_refused", Assert.Single(await server.Api.DeadLettersAsync("state=parked")).Field("reason"));
        Assert.Equal((0, 0), (slack.Requests, mail.Mails.Count));
    }

    [Fact]
    public async Task A_private_address_is_refused_on_save()
    {
        await using var slack = new SlackWebhookStandIn();
        await using var server = await Server.StartAsync(services => services.AddSingleton(provider =>
            ActivatorUtilities.CreateInstance<Functions.Api.Channels.ChannelRequestReader>(provider, Strict)));

        var refusal = (await server.Api.CreateAsync("it", slack)).Expect(422);

        Assert.Equal(("address_refused", "url"), (refusal["code"], refusal["field"]));
    }
}
