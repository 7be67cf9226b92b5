using MimeKit;
using Plotwire.Channels.Mail;

namespace Plotwire.Channels;

/// <summary>The settings that only channels need. docs/settings.md describes each.</summary>
internal sealed class ChannelSettings
{
    public const string SmtpUrlName = "PLOTWIRE_SMTP_URL";
    public const string SmtpFromName = "PLOTWIRE_SMTP_FROM";

    /// <exception cref="SettingsException">A setting cannot be read.</exception>
    public ChannelSettings(Settings settings)
    {
        var read = new SettingsReader(settings.Environment);
        ApiUrl = read.Url(Settings.ApiUrlName);
        SmtpUrl = read.Parsed<Uri?>(SmtpUrlName, null, text =>
            SmtpSender.IsUrl(text) ? new Uri(text) : throw new FormatException($"It must be {SmtpSender.UrlRule}."));
        SmtpFrom = read.Parsed<MailboxAddress?>(SmtpFromName, null, text =>
            SmtpSender.Mailbox(text) ?? throw new FormatException("It is not an e-mail address."));
        read.ThrowIfInvalid();
    }

    /// <summary>The base URL of links in e-mail. It is never the CDN, which may not forward a POST.</summary>
    public string? ApiUrl { get; }

    /// <summary>The default server, for e-mail channels that do not set their own.</summary>
    public Uri? SmtpUrl { get; }

    public MailboxAddress? SmtpFrom { get; }
}
