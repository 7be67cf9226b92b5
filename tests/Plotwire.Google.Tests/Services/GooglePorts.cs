using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Configuration;

namespace Plotwire.Google.Tests.Services;

internal static class GooglePorts
{
    /// <summary>The ports of a new project on this Firestore emulator. The other services are unreachable.</summary>
    public static ServiceProvider OnFirestore(Uri emulator) => With(new Dictionary<string, string>
    {
        ["GOOGLE_CLOUD_PROJECT"] = $"test-{Guid.NewGuid():N}"[..25],
        ["FIRESTORE_EMULATOR_HOST"] = emulator.Authority,
        ["PUBSUB_EMULATOR_HOST"] = "127.0.0.1:9",
        ["STORAGE_EMULATOR_HOST"] = "http://127.0.0.1:9",
        ["PLOTWIRE_STORE_TIMEOUT"] = "40s",
    });

    /// <summary>The Google back end with only these settings. The process's environment is ignored.</summary>
    public static ServiceProvider With(IReadOnlyDictionary<string, string> environment)
    {
        var settings = new Settings(environment.GetValueOrDefault);
        var services = new ServiceCollection().AddSingleton(settings);
        GoogleBackend.Add(services, settings);
        return services.BuildServiceProvider(new ServiceProviderOptions { ValidateOnBuild = true });
    }
}
