using System.Collections.Concurrent;
using CloudNative.CloudEvents;
using Plotwire.Core.Functions;

namespace Plotwire.Local;

/// <summary>The event functions of this process. Each runs in the same wrapper as when it is deployed.</summary>
internal sealed class LocalFunctions(IEnumerable<EventFunction> functions, IServiceProvider services) : IFunctionInvoker
{
    // Runners are created on first use, because RetryDeadLetter itself depends on this invoker.
    private readonly ConcurrentDictionary<EventFunction, FunctionRunner> _runners = [];

    /// <summary>Raised after each delivery, with the function's name and the time that it took.</summary>
    public event Action<string, CloudEvent, EventDelivery, TimeSpan>? Delivered;

    public FunctionRunner? Find(string name) =>
        functions.FirstOrDefault(function => function.Info.Name == name) is { } found
            ? _runners.GetOrAdd(found, function => function.CreateRunner(services))
            : null;

    public async Task<EventDelivery> InvokeAsync(
        string functionName, CloudEvent cloudEvent, CancellationToken cancellation)
    {
        var started = TimeProvider.System.GetTimestamp();
        var delivery = Find(functionName) is { } runner
            ? await runner.RunAsync(cloudEvent, cancellation)
            : EventDelivery.Failed($"There is no function {functionName}.");
        Delivered?.Invoke(functionName, cloudEvent, delivery, TimeProvider.System.GetElapsedTime(started));
        return delivery;
    }
}
