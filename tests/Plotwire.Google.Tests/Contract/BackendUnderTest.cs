using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Configuration;
using Plotwire.Core.Ports;

namespace Plotwire.Google.Tests.Contract;

/// <summary>The three ports of one back end, and the few test hooks that the contract needs.</summary>
internal abstract class BackendUnderTest(ServiceProvider services) : IAsyncDisposable
{
    public IDocumentStore Documents => services.GetRequiredService<IDocumentStore>();

    public IObjectStore Objects => services.GetRequiredService<IObjectStore>();

    public ITopicPublisher Topics => services.GetRequiredService<ITopicPublisher>();

    protected IServiceProvider Services => services;

    /// <summary>Takes the events that are waiting for a function, in the form that it would receive.</summary>
    public abstract Task<IReadOnlyList<CloudEvent>> TakeEventsAsync(FunctionInfo function);

    /// <summary>Makes the stores behind all three ports fail from now on.</summary>
    public abstract Task BreakAsync();

    public virtual ValueTask DisposeAsync() => services.DisposeAsync();
}

/// <summary>A suite that each back end must pass. Every test gets an empty back end.</summary>
public abstract class PortContract : IAsyncLifetime
{
    private BackendUnderTest? _backend;

    private protected BackendUnderTest Backend => _backend!;

    public async ValueTask InitializeAsync() => _backend = await StartAsync();

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await (_backend?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private protected abstract Task<BackendUnderTest> StartAsync();
}
