namespace Plotwire.ProbeModules.Options;

/// <summary>A module's options for one type of probe: HTTP, TCP, DNS or ICMP.</summary>
internal interface IProbeOptions
{
    /// <summary>The targets that <see cref="ParseTarget"/> accepts. It completes "The target must be …".</summary>
    string TargetRule { get; }

    /// <summary>Whether a probe of this type can receive a certificate.</summary>
    bool MayUseTls { get; }

    /// <returns>Null if the text is not a valid target for this prober.</returns>
    Uri? ParseTarget(string target);
}
