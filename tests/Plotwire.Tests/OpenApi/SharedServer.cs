namespace Plotwire.Tests.OpenApi;

/// <summary>One server for all the tests of a class. It does not replay dead letters automatically.</summary>
public sealed class SharedServer : IAsyncLifetime
{
    internal Server Server { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Server = await Server.StartAsync("RETRY_SCHEDULE=1h");

    public ValueTask DisposeAsync() => Server.DisposeAsync();
}
