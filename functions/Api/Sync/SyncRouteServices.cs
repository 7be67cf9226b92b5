using Microsoft.Extensions.DependencyInjection;
using Plotwire.ModelSync;

namespace Plotwire.Functions.Api.Sync;

internal static class SyncRouteServices
{
    public static IServiceCollection AddSyncRoutes(this IServiceCollection services) => services
        .AddModelSync()
        .AddSingleton<IRouteGroup, ModelRoutes>()
        .AddSingleton<IRouteGroup, ModelChangeRoutes>();
}
