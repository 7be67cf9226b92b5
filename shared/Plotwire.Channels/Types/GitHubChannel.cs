using System.Globalization;
using System.Net.Http.Headers;
using Plotwire.Channels.Sending;
using Plotwire.Core.Egress;
using Plotwire.Notifications;

namespace Plotwire.Channels.Types;

/// <summary>What the two GitHub channel types share: the API request and the handling of rate limits.</summary>
internal abstract class GitHubChannel(ChannelHttpClient http, TimeProvider clock) : ChannelType
{
    private static readonly TimeSpan AdvisedPause = TimeSpan.FromMinutes(1);

    protected static ChannelField Repository { get; } =
        ChannelField.Matching("repository", "owner/name", @"[A-Za-z0-9_-]{1,100}/(?!\.+\z)[A-Za-z0-9_.-]{1,100}");

    /// <summary>An optional field that a notification's option can override. It has the option's rule.</summary>
    protected static ChannelField FieldFor(string option, string name)
    {
        var (rule, isValid) = NotificationOptions.Rules[option];
        return new ChannelField(name, rule, isValid) { IsOptional = true };
    }

    protected async Task<SendResult> PostAsync(
        SendRequest send, string path, Action<Utf8JsonWriter> write, CancellationToken cancellation)
    {
        void Prepare(HttpRequestMessage request)
        {
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", send["token"]);
            request.Headers.Accept.ParseAdd("application/vnd.github+json");
            request.Headers.Add("X-GitHub-Api-Version", "2022-11-28");
        }

        var url = send.At("https://api.github.com", $"repos/{send["repository"]}/{path}");
        var reply = await http.PostAsync(url, ChannelHttpClient.Json(PlainJson.Object(write)), Prepare, cancellation);
        var sendResult = SendResult.Of("GitHub", reply, reply.IsSuccess ? null : reply.Field("message"));
        return PauseIn(reply) is { } pause
            ? sendResult with { Result = SendStatus.Throttled, RetryAfter = pause }
            : sendResult;
    }

    // GitHub reports a rate limit as 403 or 429. Only the headers or the message distinguish it from other errors.
    private TimeSpan? PauseIn(HttpReply reply)
    {
        if (reply.Status is not (403 or 429))
        {
            return null;
        }

        var reset = reply.Header("x-ratelimit-remaining") == "0"
            && uint.TryParse(reply.Header("x-ratelimit-reset"), CultureInfo.InvariantCulture, out var seconds)
                ? DateTimeOffset.FromUnixTimeSeconds(seconds) - clock.GetUtcNow()
                : default(TimeSpan?);
        var saysSo = reply.Field("message")?.Contains("rate limit", StringComparison.OrdinalIgnoreCase) is true;
        return reply.RetryAfter ?? reset ?? (saysSo || reply.Status == 429 ? AdvisedPause : null);
    }
}
