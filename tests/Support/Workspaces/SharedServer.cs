[assembly: AssemblyFixture(typeof(SharedServer))]

namespace Plotwire.Tests.Harness;

/// <summary>One server for the tests that need no settings of their own. Each test has its own workspace.</summary>
public sealed class SharedServer : IAsyncLifetime
{
    internal Server Server { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Server = await Server.StartAsync();

    public ValueTask DisposeAsync() => Server.DisposeAsync();
}

/// <summary>A test with a key to a new workspace of the shared server.</summary>
public abstract class WorkspaceTest(SharedServer shared) : IAsyncLifetime
{
    internal Server Server => shared.Server;

    internal string Workspace { get; } = $"w{Guid.NewGuid():N}";

    internal Client Api { get; private set; } = null!;

    public virtual async ValueTask InitializeAsync() => Api = await Server.Api.ForWorkspaceAsync(Workspace);

    public virtual ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return default;
    }
}
