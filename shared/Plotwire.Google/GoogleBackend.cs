using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Functions;
using Plotwire.Google.Access;
using Plotwire.Google.Firestore;
using Plotwire.Google.PubSub;
using Plotwire.Google.Storage;
using Plotwire.Hosting;

namespace Plotwire.Google;

/// <summary>The ports on Firestore, Cloud Storage and Pub/Sub. None connects until it is first used.</summary>
internal static class GoogleBackend
{
    /// <exception cref="SettingsException">A setting cannot be read.</exception>
    public static void Add(IServiceCollection services, Settings settings) => services
        .AddSingleton(new GoogleSettings(settings.Environment))
        .AddSingleton<GoogleCredentials>()
        .AddSingleton<FirestoreApi>()
        .AddSingleton<IDocumentStore, FirestoreDocumentStore>()
        .AddSingleton<IObjectStore, CloudStorageObjectStore>()
        .AddSingleton<ITopicPublisher, PubSubPublisher>()
        .AddSingleton<IdentityTokens>(provider => provider.GetRequiredService<GoogleCredentials>().IdentityTokenAsync)
        .AddSingleton<IFunctionInvoker, HttpFunctionInvoker>();
}
