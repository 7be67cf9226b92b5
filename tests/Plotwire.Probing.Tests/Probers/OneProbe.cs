using Plotwire.Core.Configuration;
using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.Probing.Tests.Probers;

/// <summary>Probes once, with a module that is written inline.</summary>
internal static class OneProbe
{
    public static Prober ProberWith(string setting = "EGRESS_ALLOW=127.0.0.1")
    {
        var settings = new Settings(Server.SettingsFrom(setting).GetValueOrDefault);
        return new Prober(settings, new ProbeSettings(settings), TimeProvider.System);
    }

    public static Task<ProbeResult> ProbeAsync(
        string module, string target, string setting = "EGRESS_ALLOW=127.0.0.1") =>
        ProberWith(setting).ProbeAsync(ModuleOf(module), target, null, default);

    public static ProbeModule ModuleOf(string text) => ProbeModuleFile.Parse($"modules: {{it: {text} }}").Usable["it"];
}
