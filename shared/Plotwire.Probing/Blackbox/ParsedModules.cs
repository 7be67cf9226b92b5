using Plotwire.Core.Naming;

namespace Plotwire.Probing.Blackbox;

/// <summary>The modules of one blackbox.yml: the usable ones, and the errors of each skipped one.</summary>
internal sealed record ParsedModules(
    IReadOnlyDictionary<string, ProbeModule> Usable,
    IReadOnlyDictionary<string, IReadOnlyList<ProbeModuleError>> SetAside)
{
    // Warnings are stored, and YAML aliases let a small file produce very many errors, so both are limited.
    private const int MostWarnings = 50;
    private const int MostFaultsOfEach = 5;

    public static ParsedModules None { get; } =
        new(new Dictionary<string, ProbeModule>(), new Dictionary<string, IReadOnlyList<ProbeModuleError>>());

    /// <summary>One warning for each skipped module.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. SetAside.Keys.Take(MostWarnings).Select(name => WarningOf(name)!),
        .. SetAside.Count > MostWarnings ? [$"{SetAside.Count - MostWarnings} more are skipped."] : (string[])[],
    ];

    /// <returns>Null unless that module was skipped.</returns>
    public string? WarningOf(string name) => SetAside.TryGetValue(name, out var faults)
        ? $"The module {Excerpt.Printable(name)} is skipped: {ProbeModuleError.Tell(faults, MostFaultsOfEach)}"
        : null;
}
