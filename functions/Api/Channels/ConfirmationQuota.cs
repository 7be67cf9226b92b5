using Microsoft.AspNetCore.Http;
using Plotwire.Channels.Mail;
using Plotwire.Channels.Sending;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Core.Ports;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Channels;

/// <summary>
/// A link to confirm goes to someone who has agreed to nothing, so an address gets only a few a day from one mail
/// server, whichever channels and workspaces ask.
/// </summary>
internal sealed class ConfirmationQuota(IDocumentStore documents, TimeProvider clock)
{
    private const int MostPerDay = 5;

    private readonly DocumentCollection<ConfirmationHistory> _sent = new(documents, ConfirmationHistory.Schema);

    /// <summary>
    /// Runs <paramref name="ask"/>, unless it would be a mail too many. One that fails does not count.
    /// </summary>
    /// <exception cref="ApiException">The address has had its share.</exception>
    public async Task<SendResult> SendWithinQuotaAsync(
        IReadOnlyDictionary<string, string> fields, Func<Task<SendResult>> ask, CancellationToken cancellation)
    {
        if (KeyOf(fields) is not { } key)
        {
            return await ask();
        }

        // Counted first, so that requests that come together cannot all pass.
        var now = clock.GetUtcNow();
        await _sent.UpdateAsync(key, sent => WithAnother(sent, now), cancellation);
        var sendResult = await ask();
        if (sendResult.Result != SendStatus.Asked)
        {
            await _sent.UpdateAsync(key, sent => Without(sent, now), CancellationToken.None);
        }

        return sendResult;
    }

    /// <summary>Capitals, a name and a +tag all lead to one mailbox. Null if the channel is not for e-mail.</summary>
    private static string? KeyOf(IReadOnlyDictionary<string, string> fields)
    {
        if (SmtpSender.Mailbox(fields.GetValueOrDefault(MailLinks.AddressField, "")) is not { } mailbox)
        {
            return null;
        }

        var server = fields.TryGetValue(ChannelField.UrlName, out var url) ? new Uri(url).Authority : "";
        return Ids.Of($"{mailbox.LocalPart.Split('+')[0]}@{mailbox.Domain}".ToUpperInvariant(), server);
    }

    private static ConfirmationHistory WithAnother(ConfirmationHistory? sent, DateTimeOffset now)
    {
        List<DateTimeOffset> recent = [.. (sent?.Times ?? []).Where(time => time + ConfirmationHistory.Window > now)];
        return recent.Count < MostPerDay
            ? new ConfirmationHistory([.. recent, now], now + ConfirmationHistory.Window)
            : throw new ApiException(
                StatusCodes.Status429TooManyRequests,
                "too_many_confirmations",
                $"This address has been sent {MostPerDay} links within a day. Each works for a week.")
            {
                RetryAfter = recent.Min() + ConfirmationHistory.Window - now,
            };
    }

    private static ConfirmationHistory? Without(ConfirmationHistory? sent, DateTimeOffset time)
    {
        List<DateTimeOffset> times = [.. sent?.Times ?? []];
        return times.Remove(time) ? sent! with { Times = times } : null;
    }
}

/// <summary>When one address was last sent links. The address itself is not kept.</summary>
internal sealed record ConfirmationHistory(IReadOnlyList<DateTimeOffset> Times, DateTimeOffset ExpiresAt)
{
    public static TimeSpan Window { get; } = TimeSpan.FromDays(1);

    public static CollectionSchema<ConfirmationHistory> Schema { get; } =
        new("confirmations", 1, ApiJson.Default.ConfirmationHistory) { ExpiresAt = sent => sent.ExpiresAt };
}
