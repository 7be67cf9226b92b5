using MimeKit;
using Plotwire.Channels.Mail;
using Plotwire.Channels.Sending;
using Plotwire.Channels.Text;

namespace Plotwire.Channels.Types;

/// <summary>E-mail to one address, as HTML and as text, with the chart inside it.</summary>
internal sealed class EmailChannel(SmtpSender smtp, MailLinks links, ChannelSettings settings, TimeProvider clock)
    : ChannelType
{
    private const int MaxSubjectLength = 250;
    private const string ChartId = "chart@plotwire";

    // Gmail hides what comes after about 100 KB, and the link to unsubscribe comes last.
    private const int MaxHtmlLength = 90_000;

    public override string Name => "email";

    public override IReadOnlyList<ChannelField> Fields { get; } =
    [
        new(MailLinks.AddressField, "one e-mail address", text => SmtpSender.Mailbox(text) is not null),
        new("from", "one e-mail address", text => SmtpSender.Mailbox(text) is not null) { IsOptional = true },
        new(ChannelField.UrlName, SmtpSender.UrlRule, SmtpSender.IsUrl) { IsOptional = true, IsSecret = true },
    ];

    public override string ConsentScope(IReadOnlyDictionary<string, string> fields) =>
        MailLinks.ScopeOf(MailAction.Confirm, fields);

    public override (string Field, string Rule)? FindInvalidField(IReadOnlyDictionary<string, string> fields) =>
        (fields.ContainsKey(ChannelField.UrlName), fields.ContainsKey("from")) switch
        {
            (true, false) => ("from", "given with url"),
            (false, true) => ("from", "left out without url, since the operator's server has its own sender"),
            (false, false) when settings is not { SmtpUrl: not null, SmtpFrom: not null } => (ChannelField.UrlName,
                $"given, since {ChannelSettings.SmtpUrlName} and {ChannelSettings.SmtpFromName} are not both set"),
            _ => null,
        };

    public override string Preview(ChannelMessage message) => Page(message, BodyOf(message), null, unsubscribe: null);

    public override async Task<SendResult> SendAsync(SendRequest send, CancellationToken cancellation)
    {
        var file = await MessageChart.AttachAsync(send.Message.Chart, cancellation);
        var unsubscribe = links.For(MailAction.Unsubscribe, send.ChannelKey, send.Fields);
        return await MailAsync(send, send.Message, file, unsubscribe, cancellation);
    }

    /// <summary>Sends a confirmation link with fixed text, as the recipient has not agreed to any other.</summary>
    public override async Task<SendResult> VerifyAsync(SendRequest send, CancellationToken cancellation)
    {
        var link = links.For(MailAction.Confirm, send.ChannelKey, send.Fields);
        var question = send.Message with
        {
            Subject = "Confirm your address for Plotwire",
            Body = RichText.Of(new TextSpan("Someone wants Plotwire to send notifications to this address."))
                .Then(RichText.Of(new TextSpan("Confirm the address", TextSpanStyles.Bold, link)))
                .Then(RichText.Of(new TextSpan("The link works for a week. Nothing more is sent unless you confirm."))),
        };
        var sendResult = await MailAsync(send, question, null, unsubscribe: null, cancellation);
        return sendResult.IsDelivered
            ? new SendResult(SendStatus.Asked, "A link is on its way. The channel works once it is confirmed.", 250)
            : sendResult;
    }

    private static RichText BodyOf(ChannelMessage message) =>
        message.Body.Fit(text => HtmlWriter.Write(text).Length <= MaxHtmlLength);

    private static string Page(ChannelMessage message, RichText body, MessageChart? image, Uri? unsubscribe)
    {
        var heading = message.Subject.Length == 0
            ? ""
            : $"""<h1 style="font-size:20px;margin:16px 0 8px">{HtmlWriter.Escape(message.Subject)}</h1>""";
        var chart = image is null
            ? ""
            : $"""<img src="cid:{ChartId}" alt="{HtmlWriter.Escape(image.AltText)}" style="max-width:100%">""";
        var footer = unsubscribe is null
            ? ""
            : $"""<a href="{HtmlWriter.Escape(unsubscribe.AbsoluteUri)}" style="color:#667">Unsubscribe</a>""";
        return $"""
            <!DOCTYPE html>
            <html><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"></head>
            <body style="margin:0;padding:16px;background:#fff;color:#1c2024;font:15px/1.5 system-ui,Arial,sans-serif">
            <div style="max-width:680px;margin:auto;border-top:4px solid #{message.Color:x6};overflow-wrap:anywhere">
            {heading}
            {HtmlWriter.Write(body)}
            {chart}
            {HtmlWriter.Write(message.Links(isChartShown: image is not null))}
            <p style="margin-top:24px;font-size:12px">{footer}</p>
            </div></body></html>
            """;
    }

    private static MimeEntity Content(ChannelMessage message, ChartAttachment? file, Uri? unsubscribe)
    {
        var body = BodyOf(message);
        var image = file is { Chart.IsImage: true } ? file.Chart : null;
        var footer = unsubscribe is null ? RichText.Empty : RichText.Of(new TextSpan("Unsubscribe", Link: unsubscribe));
        var builder = new BodyBuilder
        {
            TextBody = PlainTextWriter.Write(
                (message with { Body = body }).FullText.Then(message.Links(false)).Then(footer)),
            HtmlBody = Page(message, body, image, unsubscribe),
        };
        if (file is not null)
        {
            var parts = image is null ? builder.Attachments : builder.LinkedResources;
            var part = parts.Add(file.Chart.FileName, file.Bytes, ContentType.Parse(file.Chart.ContentType));
            part.ContentId = ChartId;
        }

        return builder.ToMessageBody();
    }

    private async Task<SendResult> MailAsync(
        SendRequest send,
        ChannelMessage message,
        ChartAttachment? file,
        Uri? unsubscribe,
        CancellationToken cancellation)
    {
        if (FindInvalidField(send.Fields) is var (field, rule))
        {
            return new SendResult(SendStatus.Rejected, $"The channel's {field} must be {rule}.");
        }

        var from = send.Optional("from") is { } own ? SmtpSender.Mailbox(own)! : settings.SmtpFrom!;
        using var mail = new MimeMessage
        {
            From = { from },
            To = { SmtpSender.Mailbox(send[MailLinks.AddressField])! },
            Subject = Excerpt.Of(message.Headline, MaxSubjectLength),
            Date = clock.GetUtcNow(),

            // The ID is the same for every attempt, so that a mailbox can drop a duplicate.
            MessageId = $"{Ids.Of(message.Id, send.ChannelKey)}@{from.Domain}",
            Body = Content(message, file, unsubscribe),
            Headers = { { "Auto-Submitted", "auto-generated" } },
        };
        if (unsubscribe is not null)
        {
            mail.Headers.Add("List-Unsubscribe", $"<{unsubscribe.AbsoluteUri}>");
            mail.Headers.Add("List-Unsubscribe-Post", "List-Unsubscribe=One-Click");
        }

        if (send.ReplyTo is { } first)
        {
            mail.InReplyTo = first;
            mail.References.Add(first);
        }

        var server = send.Optional(ChannelField.UrlName) is null ? settings.SmtpUrl! : send.Url;
        var sendResult = await smtp.SendAsync(server, mail, cancellation);
        send.ThreadReference ??= sendResult.IsDelivered ? mail.MessageId : null;
        return sendResult;
    }
}
