using System.Collections.Concurrent;
using System.Text.Json;

namespace Plotwire.Alarms.Tests.Harness;

/// <summary>Receives the requests of webhook channels. The path of each channel is its name.</summary>
internal sealed class Inbox : IAsyncDisposable
{
    private readonly ConcurrentQueue<ReceivedNotice> _received = [];
    private readonly Loopback _server;

    public Inbox() => _server = new Loopback(async http =>
    {
        using var body = await JsonDocument.ParseAsync(http.Request.Body);
        if (body.RootElement.Field("type") != "ping")
        {
            _received.Enqueue(
                new ReceivedNotice(http.Request.Path.Value![1..], body.RootElement.GetProperty("data").Clone()));
        }
    });

    public int Count => _received.Count;

    public async Task AddChannelsAsync(Client api, params string[] names)
    {
        foreach (var name in names)
        {
            var channel = $$"""{"name": "{{name}}", "type": "webhook", "url": "{{_server.Url}}{{name}}"}""";
            (await api.PostAsync("/v1/channels", channel)).Expect(201);
            (await api.PostAsync($"/v1/channels/{name}/verify")).Expect(200);
        }
    }

    /// <summary>The notices received since the last call, ordered by channel and then by arrival.</summary>
    public List<ReceivedNotice> Take()
    {
        var taken = new List<ReceivedNotice>();
        while (_received.TryDequeue(out var next))
        {
            taken.Add(next);
        }

        return [.. taken.OrderBy(received => received.Channel, StringComparer.Ordinal)];
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();
}

internal sealed record ReceivedNotice(string Channel, JsonElement Data)
{
    public string Subject => Data.Field("subject");

    public string Text => Data.Field("text");

    public string? ChartUrl => Data.TryGetProperty("chart_url", out var url) ? url.GetString() : null;

    public string this[string variable] => Data.GetProperty("context").Field(variable);

    public override string ToString() => $"{Channel} < {Subject}";
}
