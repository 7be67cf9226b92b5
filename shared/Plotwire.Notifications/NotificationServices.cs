using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Plotwire.Core.DeadLetters;

namespace Plotwire.Notifications;

internal static class NotificationServices
{
    public static IServiceCollection AddNotifications(this IServiceCollection services)
    {
        services.TryAddSingleton<NotificationStore>();
        services.TryAddSingleton<NotificationTopic>();
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IAbandonedMessageHandler, NotificationTopic>());
        return services;
    }
}
