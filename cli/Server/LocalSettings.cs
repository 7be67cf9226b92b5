using System.Net;
using Plotwire.Local;

namespace Plotwire.Cli.Server;

/// <summary>The settings that <c>serve</c> fills in for itself, so that it runs with none set.</summary>
internal static class LocalSettings
{
    /// <summary>How a client on this machine reaches the endpoint.</summary>
    public static string UrlOf(IPEndPoint endpoint) =>
        $"http://{(IsEveryAddress(endpoint) ? new IPEndPoint(IPAddress.Loopback, endpoint.Port) : endpoint)}";

    public static Settings Read(Func<string, string?> environment, IPEndPoint endpoint, ServerInfo secrets)
    {
        var given = new SettingsReader(environment);
        string? Setting(string name) => name switch
        {
            Settings.AdminKeyName => given.Text(name) ?? secrets.AdminKey,
            Settings.WebhookSecretName => given.Text(name) ?? secrets.WebhookSecret,
            Settings.ChannelKeyName => given.Text(name) ?? secrets.ChannelKey,
            Settings.ModulesName => given.Text(name) ?? string.Join(',', Topology.Modules),
            Settings.ApiUrlName =>
                given.Text(name)
                    ?? (IsEveryAddress(endpoint) ? $"http://{Dns.GetHostName()}:{endpoint.Port}" : UrlOf(endpoint)),

            // Whoever can reach a server on loopback can reach the rest of loopback already.
            Settings.EgressAllowName when IPAddress.IsLoopback(endpoint.Address) =>
                $"127.0.0.0/8,::1,{given.Text(name)}",
            _ => environment(name),
        };

        return new Settings(Setting) { IsOnlyProcess = true };
    }

    private static bool IsEveryAddress(IPEndPoint endpoint) =>
        endpoint.Address.Equals(IPAddress.Any) || endpoint.Address.Equals(IPAddress.IPv6Any);
}
