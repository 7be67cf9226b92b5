using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Events;

namespace Plotwire.Core.Functions;

internal delegate Task CloudEventHandler(CloudEvent cloudEvent, CancellationToken cancellation);

/// <summary>What a host needs in order to run an event function: its place in the topology and its services.</summary>
internal sealed class EventFunction
{
    private readonly Func<IServiceProvider, CloudEventHandler> _bind;

    private EventFunction(
        string name, Action<IServiceCollection> addServices, Func<IServiceProvider, CloudEventHandler> bind)
    {
        Info = Topology.Find(name) ?? throw new ArgumentException($"{name} is not in the topology.", nameof(name));
        AddServices = addServices;
        _bind = bind;
    }

    public FunctionInfo Info { get; }

    public Action<IServiceCollection> AddServices { get; }

    public static EventFunction Define<THandler, TData>(string name, Action<IServiceCollection> addServices)
        where THandler : class, ICloudEventFunction<TData>
        where TData : class
    {
        var type = typeof(TData) == typeof(StorageObjectData)
            ? CloudEvents.ObjectFinalized
            : CloudEvents.MessagePublished;
        return new EventFunction(name, services => addServices(services.AddSingleton<THandler>()), services =>
        {
            var handler = services.GetRequiredService<THandler>();
            return (cloudEvent, cancellation) => cloudEvent.Type == type && cloudEvent.DataAs<TData>() is { } data
                ? handler.HandleAsync(cloudEvent, data, cancellation)
                : throw DeadLetterException.Park(
                    FailureReasons.Unreadable, $"{name} takes only well-formed {type} events.");
        });
    }

    public FunctionRunner CreateRunner(IServiceProvider services) =>
        ActivatorUtilities.CreateInstance<FunctionRunner>(services, Info, _bind(services));
}
