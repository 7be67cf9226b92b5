using Microsoft.AspNetCore.Http;

namespace Plotwire.Google.Tests.Network;

/// <summary>Handles one request at a <see cref="FaultProxy"/>, and may forward it to the service.</summary>
internal delegate Task NetworkFault(HttpContext http, byte[] body, Func<byte[], Task<Reply>> forward);

internal static class NetworkFaults
{
    public static NetworkFault None { get; } = ChangeAnswer(reply => reply);

    /// <summary>The service never receives the request, and the caller gets no response.</summary>
    public static NetworkFault Silence { get; } = (http, _, _) => UntilHungUpAsync(http);

    /// <summary>The service does the work, but the caller gets a 503.</summary>
    public static NetworkFault LostAnswer { get; } =
        ChangeAnswer(_ => Reply.Of(503, "<h1>Unavailable</h1>", "text/html"));

    public static NetworkFault DamagedAnswer { get; } = ChangeAnswer(reply => reply with { Body = Damage(reply.Body) });

    public static NetworkFault DamagedRequest { get; } =
        (http, body, forward) => None(http, Damage(body), forward);

    /// <summary>Half of the response body arrives, and the connection closes.</summary>
    public static NetworkFault HalfAnswer { get; } = async (http, body, forward) =>
    {
        var reply = await forward(body);
        await reply.WriteAsync(http.Response, reply.Body.Length / 2);
    };

    /// <summary>Half of the response body arrives, and the connection stays open.</summary>
    public static NetworkFault StalledAnswer { get; } = async (http, body, forward) =>
    {
        await HalfAnswer(http, body, forward);
        await UntilHungUpAsync(http);
    };

    /// <summary>Returns an error response. The service never receives the request.</summary>
    public static NetworkFault Refusal(int status, string body) =>
        (http, _, _) => Reply.Of(status, body).WriteAsync(http.Response);

    public static NetworkFault ChangeAnswer(Func<Reply, Reply> change) =>
        async (http, body, forward) => await change(await forward(body)).WriteAsync(http.Response);

    private static async Task UntilHungUpAsync(HttpContext http) =>
        await Task.Delay(Timeout.Infinite, http.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static byte[] Damage(byte[] body)
    {
        body[body.Length / 2] ^= 1;
        return body;
    }
}
