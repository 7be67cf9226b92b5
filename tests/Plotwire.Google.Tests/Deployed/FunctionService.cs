using System.Collections.Concurrent;
using Plotwire.Google.Tests.Network;

namespace Plotwire.Google.Tests.Deployed;

/// <summary>
/// Simulates Cloud Run for one function: a stable URL that sends requests to its instances in turn. Each instance is
/// the function's real program in a separate process.
/// </summary>
internal sealed class FunctionService : IAsyncDisposable
{
    private readonly string _name;
    private readonly IReadOnlyDictionary<string, string> _environment;
    private readonly int[] _ports;
    private readonly ServerProcess?[] _instances;
    private readonly ConcurrentQueue<string> _killedLogs = [];
    private int _turn;

    public FunctionService(string name, int instances, IReadOnlyDictionary<string, string> environment)
    {
        _name = name;
        _environment = environment;
        _ports = [.. Enumerable.Range(0, instances).Select(_ => ServerProcess.FreePort())];
        _instances = new ServerProcess?[instances];
        Proxy = new FaultProxy(
            () => new Uri($"http://127.0.0.1:{_ports[Interlocked.Increment(ref _turn) % instances]}"));
    }

    /// <summary>The proxy for all requests to the function. A request to a dead instance gets a 502.</summary>
    public FaultProxy Proxy { get; }

    public IReadOnlyList<ServerProcess?> Instances => _instances;

    public string Log => string.Concat(_killedLogs.Concat(_instances.Select(instance => instance?.Log)));

    public Task StartAsync() => Task.WhenAll(Enumerable.Range(0, _instances.Length).Select(RestartAsync));

    /// <summary>Kills an instance without warning, if it is running, and starts another in its place.</summary>
    public async Task RestartAsync(int instance)
    {
        await KillAsync(instance);
        _instances[instance] = await ServerProcess.StartAsync(Launch, _ports[instance]);
    }

    public async ValueTask DisposeAsync()
    {
        await Proxy.DisposeAsync();
        await Task.WhenAll(Enumerable.Range(0, _instances.Length).Select(KillAsync));
    }

    private async Task KillAsync(int instance)
    {
        if (Interlocked.Exchange(ref _instances[instance], null) is { } running)
        {
            await running.DisposeAsync();
            _killedLogs.Enqueue(running.Log);
        }
    }

    private ChildProcess Launch(int port) => new(
        "dotnet",
        [ChildProcess.BuiltAssembly($"functions/{_name}", _name)],
        new Dictionary<string, string>(_environment)
        {
            ["FUNCTION_TARGET"] = _name,
            ["PLOTWIRE_HOST"] = "127.0.0.1",
            ["PORT"] = $"{port}",
        });
}
