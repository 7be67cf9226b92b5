namespace Plotwire.ProbeModules.Blackbox;

/// <summary>The modules of one blackbox.yml: the usable ones, and the errors of each skipped one.</summary>
internal sealed record ParsedModules(
    IReadOnlyDictionary<string, ProbeModule> Usable,
    IReadOnlyDictionary<string, IReadOnlyList<ProbeModuleError>> Skipped)
{
    // Warnings are stored, and YAML aliases let a small file produce very many errors, so both are limited.
    private const int MaxWarnings = 50;
    private const int MaxErrorsPerModule = 5;

    public static ParsedModules None { get; } =
        new(new Dictionary<string, ProbeModule>(), new Dictionary<string, IReadOnlyList<ProbeModuleError>>());

    /// <summary>One warning for each skipped module.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. Skipped.Keys.Take(MaxWarnings).Select(name => WarningOf(name)!),
        .. Skipped.Count > MaxWarnings ? [$"{Skipped.Count - MaxWarnings} more are skipped."] : (string[])[],
    ];

    /// <returns>Null unless that module was skipped.</returns>
    public string? WarningOf(string name) => Skipped.TryGetValue(name, out var faults)
        ? $"The module {Excerpt.Printable(name)} is skipped: {ProbeModuleError.Summarize(faults, MaxErrorsPerModule)}"
        : null;
}
