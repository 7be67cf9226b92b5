using Microsoft.Extensions.DependencyInjection;
using Plotwire.Google.Access;
using Plotwire.Google.Bridge;
using Plotwire.Google.PubSub;

namespace Plotwire.Google;

/// <summary>
/// Connects <c>plotwire serve</c> to the Pub/Sub emulator, so that an application's publisher works unchanged.
/// </summary>
internal static class EmulatorBridge
{
    /// <summary>Call it after the local ports are added, and only when <c>PUBSUB_EMULATOR_HOST</c> is set.</summary>
    /// <exception cref="SettingsException">A setting cannot be read.</exception>
    public static IServiceCollection AddPubSubEmulatorBridge(this IServiceCollection services, Settings settings)
    {
        var local = services.Last(service => service.ServiceType == typeof(ITopicPublisher) && !service.IsKeyedService);
        return services
            .AddSingleton(new GoogleSettings(settings.Environment))
            .AddSingleton<GoogleCredentials>()
            .AddSingleton<PubSubPublisher>()
            .AddSingleton<EmulatorTopics>()
            .AddHostedService<EmulatorPuller>()
            .AddSingleton<ITopicPublisher>(provider =>
                ActivatorUtilities.CreateInstance<EmulatorMirrorPublisher>(provider, Create(local, provider)));
    }

    private static object Create(ServiceDescriptor service, IServiceProvider provider) => service.ImplementationInstance
        ?? service.ImplementationFactory?.Invoke(provider)
        ?? ActivatorUtilities.CreateInstance(provider, service.ImplementationType!);
}
