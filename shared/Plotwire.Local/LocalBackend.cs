using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Plotwire.Core.Functions;
using Plotwire.Hosting;
using Plotwire.Local.Documents;
using Plotwire.Local.Objects;
using Plotwire.Local.Queue;
using Plotwire.Local.Sqlite;

namespace Plotwire.Local;

/// <summary>The local replacement for Google Cloud's services, built on SQLite and a folder.</summary>
internal static class LocalBackend
{
    public static IServiceCollection AddLocalPorts(this IServiceCollection services, StateFolder state) => services
        .AddSingleton(state)
        .AddSingleton<SqliteDatabase>()
        .AddSingleton<EventQueue>()
        .AddSingleton<ObjectFiles>()
        .AddSingleton<TopicFiles>()
        .AddSingleton<SqliteDocumentStore>()
        .AddSingleton<FolderObjectStore>()
        .AddSingleton<IDocumentStore>(provider => provider.GetRequiredService<SqliteDocumentStore>())
        .AddSingleton<IObjectStore>(provider => provider.GetRequiredService<FolderObjectStore>())
        .AddSingleton<IEventInbox>(provider => provider.GetRequiredService<EventQueue>())
        .AddSingleton<ITopicPublisher, QueuePublisher>();

    /// <summary>Runs the functions in this process, with their subscriptions, ticks, cleanup and drop folder.</summary>
    public static IServiceCollection AddLocalEngine(
        this IServiceCollection services, IEnumerable<EventFunction> functions)
    {
        foreach (var function in functions)
        {
            function.AddServices(services.AddSingleton(function));
            services.AddSingleton<IHostedService>(provider =>
                ActivatorUtilities.CreateInstance<LocalSubscription>(provider, function.Info));
        }

        return services
            .AddSingleton<IdentityTokens>((_, _) => Task.FromResult<string?>(null))
            .AddSingleton<LocalFunctions>()
            .AddSingleton<IFunctionInvoker>(provider => provider.GetRequiredService<LocalFunctions>())
            .AddSingleton<IPeriodicTask, ReplayTicker>()
            .AddSingleton<IPeriodicTask, DropFolder>()
            .AddSingleton<IPeriodicTask, ExpiredDataCleanup>()
            .AddHostedService<PeriodicTaskRunner>();
    }
}
