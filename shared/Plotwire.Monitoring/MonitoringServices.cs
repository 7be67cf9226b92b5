using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Plotwire.Monitoring.Monitors;
using Plotwire.Monitoring.Series;

namespace Plotwire.Monitoring;

internal static class MonitoringServices
{
    public static IServiceCollection AddMonitoring(this IServiceCollection services)
    {
        services.TryAddSingleton<MonitorSettings>();
        services.TryAddSingleton<MonitorStore>();
        services.TryAddSingleton<SeriesStore>();
        return services;
    }
}
