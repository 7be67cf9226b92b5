namespace Plotwire.Probing.Probers;

/// <summary>One prober with its part of a module.</summary>
internal interface IProbeCheck
{
    /// <summary>What <see cref="Locate"/> takes, to finish "The target must be …".</summary>
    string TargetRule { get; }

    /// <summary>Whether a probe could ever be shown a certificate.</summary>
    bool MayUseTls { get; }

    /// <returns>Null if the text is no target for this prober.</returns>
    Uri? Locate(string target);

    /// <summary>Returns if the target is up, and throws if not.</summary>
    Task RunAsync(ProbeContext probe, Uri target);
}
