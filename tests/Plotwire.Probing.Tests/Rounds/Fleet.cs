using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Plotwire.Core;
using Plotwire.Core.Configuration;
using Plotwire.Core.Ports;
using Plotwire.Functions.RunProbes;
using Plotwire.Monitoring.Monitors;
using Plotwire.Monitoring.Series;

namespace Plotwire.Probing.Tests.Rounds;

/// <summary>Instances of RunProbes that share only a store and a clock. It counts store reads and writes.</summary>
internal sealed class Fleet(IDocumentStore store) : IDocumentStore, IDisposable
{
    public const string Workspace = "shop";

    private readonly List<ServiceProvider> _instances = [];
    private int _reads;
    private int _writes;

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2030, 1, 7, 10, 0, 1, TimeSpan.Zero));

    /// <summary>Writes to this collection fail.</summary>
    public string? FailingCollection { get; set; }

    /// <summary>Every write waits for this.</summary>
    public Task Lag { get; set; } = Task.CompletedTask;

    public int Writes => Volatile.Read(ref _writes);

    public MonitorStore Monitors => new(this, Clock);

    /// <summary>Starts an instance as it is deployed, with ticks of a minute. Settings are as for a server.</summary>
    public ProbeRound Start(params string[] settings) =>
        StartWith(isServe: false, settings).GetRequiredService<ProbeRound>();

    public ServiceProvider StartWith(bool isServe, params string[] settings)
    {
        var environment =
            Server.SettingsFrom(["EGRESS_ALLOW=127.0.0.1", "CHANNEL_KEY=a-key-for-the-tests", .. settings]);
        var services = new ServiceCollection()
            .AddLogging()
            .AddCore(new Settings(environment.GetValueOrDefault) { IsOnlyProcess = isServe })
            .AddSingleton<TimeProvider>(Clock)
            .AddSingleton<IDocumentStore>(this);
        RunProbesFunction.Definition.AddServices(services);
        _instances.Add(services.BuildServiceProvider());
        return _instances[^1];
    }

    public Task AddAsync(string name, string target, Func<Monitor, Monitor>? change = null)
    {
        var monitor = new Monitor(Workspace, name, target, "http_2xx", TimeSpan.FromMinutes(1))
        {
            Timeout = TimeSpan.FromSeconds(45),
        };
        return Monitors.AddAsync(change?.Invoke(monitor) ?? monitor);
    }

    /// <summary>Runs the rounds of these instances concurrently, and then advances the clock one minute.</summary>
    public async Task TickAsync(params ProbeRound[] rounds)
    {
        await Task.WhenAll(rounds.Select(round => round.RunAsync(default)));
        Clock.Advance(TimeSpan.FromMinutes(1));
    }

    public async Task<MonitorStatus?> StatusAsync(string name) =>
        (await Monitors.GetAsync(Workspace, name, default))!.Status;

    /// <summary>A monitor's verdicts, in the order of their arrival.</summary>
    public async Task<IReadOnlyList<SeriesPoint>> PointsAsync(string name)
    {
        var view = await new SeriesStore(store, new(new Settings(_ => null)), Clock).OpenAsync(
            SeriesKey.OfMonitor(Workspace, name), default);
        return view is null ? [] : await view.SinceAsync(view.End with { Count = 0 }, default);
    }

    /// <summary>The verdicts as + for up and - for down.</summary>
    public async Task<string> HistoryAsync(string name) =>
        string.Concat((await PointsAsync(name)).Select(point => point.Failed ? '-' : '+'));

    public async Task<(int Reads, int Writes)> CountCallsAsync(Func<Task> work)
    {
        (_reads, _writes) = (0, 0);
        await work();
        return (_reads, _writes);
    }

    public Task<Document?> GetAsync(string collection, string id, CancellationToken cancellation)
    {
        Interlocked.Increment(ref _reads);
        return store.GetAsync(collection, id, cancellation);
    }

    public async Task<string?> PutAsync(
        string collection, string id, DocumentContent content, string? ifVersion, CancellationToken cancellation)
    {
        Interlocked.Increment(ref _writes);
        await Lag;
        return collection == FailingCollection
            ? throw new BackendException("The store is broken.")
            : await store.PutAsync(collection, id, content, ifVersion, cancellation);
    }

    public Task<bool> DeleteAsync(string collection, string id, string ifVersion, CancellationToken cancellation) =>
        store.DeleteAsync(collection, id, ifVersion, cancellation);

    // Firestore bills each document that a query finds, and at least one.
    public async Task<IReadOnlyList<Document>> QueryAsync(DocumentQuery query, CancellationToken cancellation)
    {
        var found = await store.QueryAsync(query, cancellation);
        Interlocked.Add(ref _reads, Math.Max(1, found.Count));
        return found;
    }

    public void Dispose()
    {
        var instances = _instances.ToList();
        _instances.Clear();
        instances.ForEach(instance => instance.Dispose());
    }
}
