using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Plotwire.ModelSync;

/// <summary>The settings of the sync module. docs/settings.md describes each.</summary>
internal sealed class ModelSyncSettings
{
    public const string WorkspacesName = "PLOTWIRE_SYNC_WORKSPACES";

    public ModelSyncSettings(Settings settings)
    {
        var read = new SettingsReader(settings.Environment);
        AppKey = read.Text("PLOTWIRE_SYNC_APP_KEY") ?? "plotwire";
        Workspaces = (read.Text(WorkspacesName) ?? Core.Naming.Workspaces.Default).Split([',', ' ']);
    }

    /// <summary>Our name among the applications on the <c>model_sync</c> topic.</summary>
    public string AppKey { get; }

    /// <summary>The workspaces whose jobs may publish on that topic, and so write to those applications.</summary>
    public IReadOnlyList<string> Workspaces { get; }
}

internal static class ModelSyncServices
{
    public static IServiceCollection AddModelSync(this IServiceCollection services)
    {
        services.TryAddSingleton<ModelSyncSettings>();
        return services;
    }
}
