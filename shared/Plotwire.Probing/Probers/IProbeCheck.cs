namespace Plotwire.Probing.Probers;

/// <summary>One type of probe (HTTP, TCP, DNS or ICMP), with its settings from a module.</summary>
internal interface IProbeCheck
{
    /// <summary>The targets that <see cref="ParseTarget"/> accepts. It completes "The target must be …".</summary>
    string TargetRule { get; }

    /// <summary>Whether a probe of this type can receive a certificate.</summary>
    bool MayUseTls { get; }

    /// <returns>Null if the text is not a valid target for this prober.</returns>
    Uri? ParseTarget(string target);

    /// <summary>Returns if the target is up, and throws if not.</summary>
    Task RunAsync(ProbeContext probe, Uri target);
}
