using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using Plotwire.Channels.Sending;
using Plotwire.Core.Egress;

namespace Plotwire.Channels.Mail;

/// <summary>Sends one e-mail to a server, over a socket that the address guard has checked.</summary>
internal sealed partial class SmtpSender(Settings settings, TimeProvider clock)
{
    public const string UrlRule = "a URL such as smtp://user:password@host:587 or smtps://user:password@host:465";

    private const int SubmissionPort = 587;
    private const int TlsPort = 465;
    private const int HandshakeBytes = 32 * 1024;

    public static bool IsUrl(string text) =>
        text.Length <= 4_096 && WebUrl.Parse(text, "smtp") is { PathAndQuery: "/" or "" };

    /// <returns>Null unless the text is one address, with or without a name.</returns>
    public static MailboxAddress? Mailbox(string text) =>
        text.Length <= 320 && !text.Any(char.IsControl) && MailboxAddress.TryParse(text, out var mailbox)
        && mailbox.Domain.Length > 0
            ? mailbox
            : null;

    /// <exception cref="EgressException">The guard forbids the server.</exception>
    public Task<SendResult> SendAsync(Uri server, MimeMessage mail, CancellationToken cancellation) =>
        TrySessionAsync(server, mail, cancellation);

    /// <summary>Connects and logs in, but sends no e-mail.</summary>
    /// <exception cref="EgressException">The guard forbids the server.</exception>
    public Task<SendResult> CheckLoginAsync(Uri server, CancellationToken cancellation) =>
        TrySessionAsync(server, null, cancellation);

    private async Task<SendResult> TrySessionAsync(Uri server, MimeMessage? mail, CancellationToken cancellation)
    {
        using var timer = new CancellationTokenSource(settings.Limits.ReplyTimeout, clock);
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timer.Token);
        try
        {
            await RunSessionAsync(server, mail, timeout.Token);
            return new SendResult(SendStatus.Delivered, $"{server.Host} answered 250.", 250);
        }
        catch (SmtpCommandException error)
        {
            return ResultOf(server, error);
        }
        catch (AuthenticationException fault) when (fault.InnerException is SmtpCommandException error)
        {
            return ResultOf(server, error);
        }
        catch (Exception fault) when (fault is AuthenticationException or NotSupportedException)
        {
            return new SendResult(SendStatus.Rejected, $"{server.Host}: {fault.Message}");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            var seconds = settings.Limits.ReplyTimeout.TotalSeconds;
            return new SendResult(
                SendStatus.Unavailable,
                FormattableString.Invariant($"{server.Host} did not answer within {seconds} s."));
        }
        catch (Exception fault) when (fault
            is IOException or SocketException or ProtocolException or SslHandshakeException or TimeoutException
            or ServiceNotConnectedException)
        {
            return new SendResult(
                SendStatus.Unavailable, $"{server.Host} could not be reached: {fault.GetBaseException().Message}");
        }
        catch (ServiceNotAuthenticatedException)
        {
            return new SendResult(
                SendStatus.Rejected, $"{server.Host} answered 530: it needs a user and a password.", 530);
        }
    }

    private static SendResult ResultOf(Uri server, SmtpCommandException error)
    {
        // A plain 550 may come from a spam filter or a misconfigured relay, so it does not prove a bad address.
        var status = (int)error.StatusCode;
        var isGone = error.ErrorCode == SmtpErrorCode.RecipientNotAccepted
            && NoSuchMailbox().IsMatch(error.Message);
        var result = status < 500 ? SendStatus.Unavailable : isGone ? SendStatus.Gone : SendStatus.Rejected;

        // A reply to a login may repeat the credentials, in an encoding that redaction would not recognise.
        var detail = error.ErrorCode == SmtpErrorCode.UnexpectedStatusCode ? "" : $": {error.Message.TrimEnd('.')}";
        return new SendResult(result, $"{server.Host} answered {status}{detail}.", status);
    }

    private async Task RunSessionAsync(Uri server, MimeMessage? mail, CancellationToken cancellation)
    {
        var isTls = server.Scheme == "smtps";
        var port = server.Port > 0 ? server.Port : isTls ? TlsPort : SubmissionPort;
        using var socket = await settings.Egress.ConnectAsync(new DnsEndPoint(server.IdnHost, port), cancellation);

        // A password is never sent over a network without encryption.
        var peer = ((IPEndPoint)socket.RemoteEndPoint!).Address;
        var isLocal = IPAddress.IsLoopback(peer.IsIPv4MappedToIPv6 ? peer.MapToIPv4() : peer);
        var security = isTls ? SecureSocketOptions.SslOnConnect
            : server.UserInfo.Length > 0 && !isLocal ? SecureSocketOptions.StartTls
            : SecureSocketOptions.StartTlsWhenAvailable;

        // A revocation check would fetch URLs from the server's certificate, and bypass the address guard.
        using var client = new SmtpClient { CheckCertificateRevocation = false };
        await using var stream = new ReadLimitedStream(socket, settings.Limits.ReplyBytes.Value + HandshakeBytes);
        await client.ConnectAsync(stream, server.IdnHost, port, security, cancellation);
        if (server.UserInfo.Split(':', 2) is [{ Length: > 0 } user, .. var rest])
        {
            await client.AuthenticateAsync(
                Uri.UnescapeDataString(user), Uri.UnescapeDataString(string.Concat(rest)), cancellation);
        }

        if (mail is not null)
        {
            await client.SendAsync(mail, cancellation);
        }

        // MailKit ignores errors during QUIT, so an e-mail that the server accepted is not sent again.
        await client.DisconnectAsync(quit: true, cancellation);
    }

    // The enhanced codes for a mailbox that is unknown, malformed, moved or closed.
    [GeneratedRegex(@"^5\.(1\.(1|2|3|6|10)|2\.1)\b")]
    private static partial Regex NoSuchMailbox();
}
