using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;

namespace Plotwire.Channels.Tests.StandIns;

internal sealed class WebhookStandIn : HttpStandIn
{
    public override string Type => "webhook";

    public override object Fields => new { url = $"{Url}/hook/{Secret}" };

    public string SigningSecret { get; init; } = Receiver.Secret;

    public ConcurrentQueue<(string Method, Callback Call)> Calls { get; } = [];

    protected override Response Accept(Call call)
    {
        var headers = new HeaderDictionary(call.Request.Headers.ToDictionary(StringComparer.OrdinalIgnoreCase));
        var callback = new Callback(call.Text, headers, DateTimeOffset.UtcNow);
        Require(callback.IsSignedWith(SigningSecret), "The signature verifies.");
        Calls.Enqueue((call.Request.Method, callback));

        var data = call.Json["data"]!;
        Require(call.Body.Length - TextOf(data["context"]).Length < 64_000, "The body is small.");
        Record(SeenMessage.OfMarkdown(TextOf(data["markdown"])) with
        {
            RawText = $"{data["subject"]}\n{data["text"]}",
            ImageUrl = data["chart_url"]?.ToString(),
        });
        return new Response(204);
    }

    protected override Response Refuse(ServiceFailure failure) => failure switch
    {
        ServiceFailure.Down => new(503, Secret),
        ServiceFailure.Throttled => new(429, Secret, ("Retry-After", $"{PauseSeconds}")),
        ServiceFailure.Gone => new(410, Secret),
        _ => new(400, Secret),
    };
}
