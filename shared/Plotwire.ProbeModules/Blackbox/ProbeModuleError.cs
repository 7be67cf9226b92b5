namespace Plotwire.ProbeModules.Blackbox;

/// <summary>One error in a blackbox.yml. It never includes a value, because the value may be a secret.</summary>
internal sealed record ProbeModuleError(long? Line, string? Field, string Message)
{
    /// <summary>blackbox_exporter accepts the setting, but Plotwire does not support it.</summary>
    public bool IsUnsupported { get; init; }

    public override string ToString() => Line is null ? Message : $"line {Line}: {Message}";

    /// <summary>Lists the first few errors, and counts the rest.</summary>
    public static string Summarize(IReadOnlyList<ProbeModuleError> faults, int most) =>
        string.Join(' ', faults.Take(most)) + (faults.Count > most ? $" And {faults.Count - most} more." : "");
}

/// <summary>A value that only blackbox_exporter supports. The message completes "This field …".</summary>
internal sealed class UnsupportedValueException(string problem) : FormatException(problem);

/// <summary>A blackbox.yml was rejected. The exception lists all of its errors.</summary>
internal sealed class ProbeModuleFileException(IReadOnlyList<ProbeModuleError> faults) : Exception(Describe(faults))
{
    public const string Code = "invalid_modules";

    private const int MaxListed = 20;

    public IReadOnlyList<ProbeModuleError> Errors => faults;

    private static string Describe(IReadOnlyList<ProbeModuleError> faults) =>
        $"{ProbeModuleFile.Name} {(faults.All(fault => fault.IsUnsupported) ? "has no usable module" : "is refused")}, "
        + $"and the modules stay as they were: {ProbeModuleError.Summarize(faults, MaxListed)}";
}
