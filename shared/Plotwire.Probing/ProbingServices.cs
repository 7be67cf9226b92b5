using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Plotwire.Monitoring;
using Plotwire.ProbeModules;

namespace Plotwire.Probing;

internal static class ProbingServices
{
    /// <summary>Under <c>serve</c>, several functions register these services and share them.</summary>
    public static IServiceCollection AddProbing(this IServiceCollection services)
    {
        services.TryAddSingleton<ProbeSettings>();
        services.TryAddSingleton<Prober>();
        return services.AddProbeModules().AddMonitoring();
    }
}
