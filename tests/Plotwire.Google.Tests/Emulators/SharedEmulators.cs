using Plotwire.Google.Tests.Emulators;
using Plotwire.Google.Tests.Network;

[assembly: AssemblyFixture(typeof(SharedEmulators))]

namespace Plotwire.Google.Tests.Emulators;

/// <summary>
/// One Firestore and one Pub/Sub emulator for the whole run, each started by the first test that needs it. Each test
/// uses its own project, for isolation.
/// </summary>
public sealed class SharedEmulators : IAsyncDisposable
{
    private readonly Lazy<Task<ServerProcess>> _firestore = new(Emulator.StartFirestoreAsync);
    private readonly Lazy<Task<ServerProcess>> _pubSub = new(() => Emulator.StartPubSubAsync());

    internal static async Task<Uri> FirestoreAsync() => (await (await CurrentAsync())._firestore.Value).Url;

    internal static async Task<Uri> PubSubAsync() => (await (await CurrentAsync())._pubSub.Value).Url;

    public async ValueTask DisposeAsync()
    {
        foreach (var start in new[] { _firestore, _pubSub })
        {
            if (start is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
            {
                await (await start.Value).DisposeAsync();
            }
        }
    }

    private static async Task<SharedEmulators> CurrentAsync() =>
        (await TestContext.Current.GetFixture<SharedEmulators>())!;
}
