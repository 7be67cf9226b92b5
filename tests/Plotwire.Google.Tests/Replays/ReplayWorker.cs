using System.Collections.Concurrent;
using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core;
using Plotwire.Core.Configuration;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;
using Plotwire.Core.Ports;
using Plotwire.Functions.RetryDeadLetter;
using Plotwire.Google.Tests.Contract;
using Plotwire.Google.Tests.Live;

namespace Plotwire.Google.Tests.Replays;

/// <summary>One instance of RetryDeadLetter on a back end. The test decides how each replay ends.</summary>
internal sealed class ReplayWorker : IFunctionInvoker, IAsyncDisposable
{
    private readonly ServiceProvider _services;
    private readonly Worker _stores;

    public ReplayWorker(BackendUnderTest backend, string? lease = null, string? schedule = null)
    {
        _stores = new Worker(backend);
        var settings = new Settings(name => name switch
        {
            "PLOTWIRE_LEASE" => lease,
            "PLOTWIRE_RETRY_SCHEDULE" => schedule,
            _ => null,
        });
        _services = new ServiceCollection().AddLogging().AddCore(settings)
            .AddSingleton<IDocumentStore>(_stores).AddSingleton<IObjectStore>(_stores).AddSingleton(backend.Topics)
            .AddSingleton<IFunctionInvoker>(this).AddSingleton<DeadLetterReplayer>().AddSingleton<ReplayRound>()
            .BuildServiceProvider();
    }

    /// <summary>Runs during each replay, with the letter's ID. The replay succeeds when this ends.</summary>
    public Func<string, Task> During { get; set; } = _ => Task.CompletedTask;

    public ConcurrentQueue<string> Started { get; } = [];

    public int DocumentsRead => _stores.DocumentsRead;

    private DeadLetterStore Letters => _services.GetRequiredService<DeadLetterStore>();

    public static CloudEvent EventOf(string id) => CloudEvents.ForMessage(
        "project", Topics.ChartJobs, new PubsubMessage(id, [], new Dictionary<string, string>(), null));

    public static DeadLetter LetterFor(string destination, string workspace = "default", int minutesAgo = 1) =>
        new(workspace, "NotifyCaller", new("receiver_failed", "") { Destination = destination }, DateTimeOffset.UtcNow)
        {
            DueAt = DateTimeOffset.UtcNow.AddMinutes(-minutesAgo),
            MaxTries = 1,
        };

    public Task AddAsync(string id, DeadLetter letter) => Letters.AddAsync(id, letter, EventOf(id), default);

    public async Task<DeadLetter> GetAsync(string id) => (await Letters.Letters.GetAsync(id, default))!.Value;

    public Task RunRoundAsync() => _services.GetRequiredService<ReplayRound>().RunAsync(default);

    public async Task<EventDelivery> InvokeAsync(
        string functionName, CloudEvent cloudEvent, CancellationToken cancellation)
    {
        Started.Enqueue(cloudEvent.Id!);
        await During(cloudEvent.Id!).WaitAsync(cancellation);
        return new EventDelivery(EventDeliveryStatus.Handled);
    }

    public ValueTask DisposeAsync() => _services.DisposeAsync();
}
