using Plotwire.Core.Configuration;
using Plotwire.Core.Ports;
using Plotwire.Google.Tests.Network;
using Plotwire.Google.Tests.StandIn;

namespace Plotwire.Google.Tests.Emulators;

/// <summary>A new project with Plotwire's database, topics and buckets, and a proxy for each HTTP service.</summary>
internal sealed class GoogleProject : IAsyncDisposable
{
    private GoogleProject(Uri firestore, Uri pubSub)
    {
        PubSub = new PubSubProject(pubSub, Id);
        Storage = new StorageStandIn(Id);
        FirestoreProxy = new FaultProxy(firestore);
        StorageProxy = new FaultProxy(Storage.Url);
        Environment = new Dictionary<string, string>
        {
            ["GOOGLE_CLOUD_PROJECT"] = Id,
            ["FIRESTORE_EMULATOR_HOST"] = FirestoreProxy.Url.Authority,
            ["PUBSUB_EMULATOR_HOST"] = pubSub.Authority,
            ["STORAGE_EMULATOR_HOST"] = $"http://{StorageProxy.Url.Authority}",

            // A cold emulator on a busy machine is slow, which must not count as an outage.
            ["PLOTWIRE_STORE_TIMEOUT"] = "40s",
        };
    }

    public string Id { get; } = NewId();

    public PubSubProject PubSub { get; }

    public StorageStandIn Storage { get; }

    public FaultProxy FirestoreProxy { get; }

    public FaultProxy StorageProxy { get; }

    /// <summary>The settings that point the product at this project.</summary>
    public Dictionary<string, string> Environment { get; }

    /// <summary>Plotwire's own topics, and the ones that Eventarc makes for the buckets.</summary>
    public static IEnumerable<string> AllTopics =>
        [.. EventFunctions.Select(TopicOf), Topics.ProcessedFiles, Topics.ProcessedRows];

    public static IEnumerable<FunctionInfo> EventFunctions =>
        Topology.Functions.Where(function => function is not { Topic: null, Bucket: null });

    public static string NewId() => $"test-{Guid.NewGuid():N}"[..25];

    /// <summary>The topic that a function's events travel on.</summary>
    public static string TopicOf(FunctionInfo function) =>
        function.Topic ?? $"eventarc-{function.Bucket!.Value.Name()}";

    public static async Task<GoogleProject> CreateAsync()
    {
        var emulators = await Task.WhenAll(SharedEmulators.FirestoreAsync(), SharedEmulators.PubSubAsync());
        var project = new GoogleProject(emulators[0], emulators[1]);
        await Task.WhenAll(AllTopics.Select(project.PubSub.CreateTopicAsync));
        foreach (var function in EventFunctions.Where(function => function.Bucket is not null))
        {
            project.Storage[function.Bucket!.Value].OnFinalize =
                stored => project.PubSub.AnnounceAsync(TopicOf(function), stored);
        }

        return project;
    }

    public async ValueTask DisposeAsync()
    {
        await FirestoreProxy.DisposeAsync();
        await StorageProxy.DisposeAsync();
        await Storage.DisposeAsync();
    }
}
