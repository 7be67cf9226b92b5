namespace Plotwire.Benchmarks;

/// <summary>A site for each monitor. Every tenth site can be set to accept requests and never respond.</summary>
internal sealed class Targets : IAsyncDisposable
{
    public const int Count = 1_000;

    private readonly Loopback _server;

    public Targets() => _server = new Loopback(http => AreHanging && http.Request.Path.Value!.EndsWith('0')
        ? Task.Delay(Timeout.Infinite, http.RequestAborted)
        : Task.CompletedTask);

    public bool AreHanging { get; set; }

    public string UrlOf(int index) => $"{_server.Url}{index}";

    public ValueTask DisposeAsync() => _server.DisposeAsync();
}
