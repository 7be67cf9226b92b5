using Microsoft.Extensions.DependencyInjection;
using Plotwire.Probing;

namespace Plotwire.Functions.Api.Monitors;

internal static class MonitorRouteServices
{
    public static IServiceCollection AddMonitorRoutes(this IServiceCollection services) => services
        .AddProbing()
        .AddSingleton<MonitorRequestReader>()
        .AddSingleton<MonitorQueries>()
        .AddSingleton<ProbeModuleRoutes>()
        .AddSingleton<IRouteGroup>(provider => provider.GetRequiredService<ProbeModuleRoutes>())
        .AddSingleton<IRouteGroup, MonitorRoutes>()
        .AddSingleton<IRouteGroup, MonitorResultRoutes>()
        .AddSingleton<IRouteGroup, ProbeRoutes>();
}
