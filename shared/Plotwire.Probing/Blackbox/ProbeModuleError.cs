namespace Plotwire.Probing.Blackbox;

/// <summary>One thing that is wrong with a blackbox.yml. It never repeats a value, which may be a secret.</summary>
internal sealed record ProbeModuleError(long? Line, string? Field, string Message)
{
    /// <summary>The exporter would take it, and we lack the feature.</summary>
    public bool IsUnsupported { get; init; }

    public override string ToString() => Line is null ? Message : $"line {Line}: {Message}";

    /// <summary>The first few of these, and a count of the rest.</summary>
    public static string Tell(IReadOnlyList<ProbeModuleError> faults, int most) =>
        string.Join(' ', faults.Take(most)) + (faults.Count > most ? $" And {faults.Count - most} more." : "");
}

/// <summary>A value that the exporter takes and we do not. The message finishes "This field …".</summary>
internal sealed class UnsupportedException(string problem) : FormatException(problem);

/// <summary>A blackbox.yml is refused, for all of these reasons.</summary>
internal sealed class ProbeModuleFileException(IReadOnlyList<ProbeModuleError> faults) : Exception(Describe(faults))
{
    public const string Code = "invalid_modules";

    private const int MostTold = 20;

    public IReadOnlyList<ProbeModuleError> Faults => faults;

    private static string Describe(IReadOnlyList<ProbeModuleError> faults) =>
        $"{ProbeModuleFile.Name} {(faults.All(fault => fault.IsUnsupported) ? "has no usable module" : "is refused")}, "
        + $"and the modules stay as they were: {ProbeModuleError.Tell(faults, MostTold)}";
}
