using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Plotwire.Core.Encryption;
using Plotwire.Monitoring;
using Plotwire.Monitoring.Monitors;
using Plotwire.Monitoring.Series;
using Plotwire.Probing.Storage;

namespace Plotwire.Probing;

internal static class ProbingServices
{
    /// <summary>Under <c>serve</c>, several functions register these services and share them.</summary>
    public static IServiceCollection AddProbing(this IServiceCollection services)
    {
        services.TryAddSingleton<SecretCipher>();
        services.TryAddSingleton<ProbeModuleStore>();
        services.TryAddSingleton<ProbeModuleUploads>();
        services.TryAddSingleton<ProbeSettings>();
        services.TryAddSingleton<Prober>();
        return services.AddMonitoring();
    }
}
