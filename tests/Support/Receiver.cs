using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using StandardWebhooks;
using StandardWebhooks.Diagnostics;

namespace Plotwire.Testing;

/// <summary>An application's callback route. It checks each signature with an independent verifier.</summary>
internal sealed class Receiver : IAsyncDisposable
{
    /// <summary>The secret that the receiver expects, for <c>PLOTWIRE_WEBHOOK_SECRET</c>.</summary>
    public static readonly string Secret = $"whsec_{Convert.ToBase64String("a secret for the tests and no more"u8)}";

    private readonly ConcurrentQueue<Callback> _calls = [];
    private readonly Loopback _server;

    public Receiver() => _server = new Loopback(ReceiveAsync);

    public string Url => $"{_server.Url}callback";

    /// <summary>
    /// Chooses the status for a correctly signed call. It may also set headers or delay the response.
    /// </summary>
    public Func<Callback, HttpContext, Task<int>> ChooseStatus { get; set; } = (_, _) => Task.FromResult(200);

    public IReadOnlyList<Callback> Calls => [.. _calls];

    public IReadOnlyList<Callback> CallsFor(string jobId) => [.. _calls.Where(call => call.JobId == jobId)];

    /// <summary>Waits for the first call about a job that was answered with success.</summary>
    public async Task<Callback> AcceptedAsync(string jobId) => (await Eventually.GetAsync(
        () => Task.FromResult(CallsFor(jobId).FirstOrDefault(call => call.IsAccepted)), call => call is not null))!;

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private async Task ReceiveAsync(HttpContext http)
    {
        using var reader = new StreamReader(http.Request.Body);
        var headers = new HeaderDictionary(http.Request.Headers.ToDictionary(StringComparer.OrdinalIgnoreCase));
        var call = new Callback(await reader.ReadToEndAsync(), headers, DateTimeOffset.UtcNow);
        _calls.Enqueue(call);
        call.ResponseStatus =
            http.Response.StatusCode = call.IsSignedWith(Secret) ? await ChooseStatus(call, http) : 401;
    }
}

internal sealed record Callback(string Text, IHeaderDictionary Headers, DateTimeOffset Time)
{
    public JsonElement Body { get; } = JsonElement.Parse(Text);

    public string JobId => this["job_id"];

    public string WebhookId => Headers["webhook-id"].ToString();

    /// <summary>The status that the receiver returned, or 0 before it responds.</summary>
    public int ResponseStatus { get; set; }

    public bool IsAccepted => ResponseStatus is >= 200 and < 300;

    public string this[string name] => Body.GetProperty(name).ToString();

    // The verifier package ignores the last of several signatures, so each one is verified separately.
    public bool IsSignedWith(string secret) =>
        Headers["webhook-signature"].ToString().Split(' ').Any(signature => Verifies(secret, signature));

    private bool Verifies(string secret, string signature)
    {
        try
        {
            var headers = new HeaderDictionary(Headers.ToDictionary()) { ["webhook-signature"] = signature };
            new StandardWebhook(secret, WebhookConfigurationOptions.StandardWebhooks).Verify(Text, headers);
            return true;
        }
        catch (WebhookVerificationException)
        {
            return false;
        }
    }
}
