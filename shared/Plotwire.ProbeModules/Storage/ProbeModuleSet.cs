using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Storage;

/// <summary>The modules that a workspace can use: its own, and the built-in ones that it does not override.</summary>
/// <param name="Version">The version of the workspace's blackbox.yml, or 0 if it has none.</param>
/// <param name="Own">Null if the file cannot be decrypted. Then no module is used, as it may override any.</param>
internal sealed record ProbeModuleSet(int Version, ParsedModules? Own)
{
    public const string Unreadable =
        $"{ProbeModuleFile.Name} was encrypted with a key that {Settings.ChannelKeyName} no longer has. "
        + "Upload it again.";

    public static ProbeModuleSet BuiltIn { get; } = new(0, ParsedModules.None);

    public IEnumerable<ProbeModule> All => ProbeModuleFile.BuiltIn.Keys.Union(Own?.Usable.Keys ?? [])
        .Order(StringComparer.Ordinal)
        .Select(Find)
        .OfType<ProbeModule>();

    /// <summary>A skipped module still hides the built-in one of its name, which would check something else.</summary>
    public ProbeModule? Find(string name) => Own is null || Own.Skipped.ContainsKey(name)
        ? null
        : Own.Usable.GetValueOrDefault(name) ?? ProbeModuleFile.BuiltIn.GetValueOrDefault(name);

    /// <summary>Tells a user why <see cref="Find"/> found nothing.</summary>
    public string ExplainMissing(string name)
    {
        var known = Excerpt.Of(string.Join(", ", All.Select(module => module.Name)), length: 500);
        return Own is null
            ? Unreadable
            : Own.WarningOf(name) ?? $"There is no module '{Excerpt.Of(name)}'. There are {known}.";
    }
}
