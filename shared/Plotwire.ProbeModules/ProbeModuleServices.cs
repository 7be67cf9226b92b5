using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Plotwire.Monitoring.Monitors;
using Plotwire.ProbeModules.Storage;

namespace Plotwire.ProbeModules;

internal static class ProbeModuleServices
{
    /// <summary>Under <c>serve</c>, several functions register these services and share them.</summary>
    public static IServiceCollection AddProbeModules(this IServiceCollection services)
    {
        services.TryAddSingleton<MonitorStore>();
        services.TryAddSingleton<ProbeModuleStore>();
        services.TryAddSingleton<ProbeModuleUploads>();
        return services;
    }
}
