using Plotwire.Core.Naming;

namespace Plotwire.Probing.Blackbox;

/// <summary>The modules of one blackbox.yml: those that can be used, and the faults of each of the others.</summary>
internal sealed record ParsedModules(
    IReadOnlyDictionary<string, ProbeModule> Usable, IReadOnlyDictionary<string, IReadOnlyList<ProbeModuleError>> SetAside)
{
    // Warnings are stored, and aliases let a small file have a great many faults.
    private const int MostWarnings = 50;
    private const int MostFaultsOfEach = 5;

    public static ParsedModules None { get; } =
        new(new Dictionary<string, ProbeModule>(), new Dictionary<string, IReadOnlyList<ProbeModuleError>>());

    /// <summary>One for each module that is set aside.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. SetAside.Keys.Take(MostWarnings).Select(name => WarningOf(name)!),
        .. SetAside.Count > MostWarnings ? [$"{SetAside.Count - MostWarnings} more are set aside."] : (string[])[],
    ];

    /// <returns>Null unless that module is set aside.</returns>
    public string? WarningOf(string name) => SetAside.TryGetValue(name, out var faults)
        ? $"The module {Excerpt.Printable(name)} is set aside: {ProbeModuleError.Tell(faults, MostFaultsOfEach)}"
        : null;
}
