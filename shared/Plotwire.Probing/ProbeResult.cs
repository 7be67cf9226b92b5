using Plotwire.Monitoring.Series;

namespace Plotwire.Probing;

/// <summary>What one probe found.</summary>
internal sealed record ProbeResult(ProbeStatus Outcome, TimeSpan Duration, ProbeMetrics Metrics)
{
    /// <summary>Why the verdict is not <see cref="ProbeStatus.Up"/>.</summary>
    public string? Detail { get; init; }

    /// <summary>The HTTP status of the last response.</summary>
    public int? Status { get; init; }

    /// <summary>The earliest expiry in each hop's verified chain or, if unverified, in all certificates.</summary>
    public DateTimeOffset? CertificateExpiresAt { get; init; }

    /// <summary>Whether the result shows that the target is up or down.</summary>
    public bool IsConclusive => Outcome is ProbeStatus.Up or ProbeStatus.Down;

    /// <returns>Null unless it <see cref="IsConclusive"/>.</returns>
    public SeriesPoint? ToPoint(DateTimeOffset time) => IsConclusive
        ? new SeriesPoint(time, Math.Round(Duration.TotalMilliseconds, 2))
        {
            Failed = Outcome == ProbeStatus.Down,
            Status = Status,
            Detail = Detail,
        }
        : null;
}

internal enum ProbeStatus
{
    Up,
    Down,

    /// <summary>This machine cannot make such a probe.</summary>
    Unsupported,

    /// <summary>The probe failed because of a problem in Plotwire, and not in the target.</summary>
    Unknown,
}

/// <summary>Ends a probe with a verdict. The message is for the user, and holds no secret.</summary>
internal sealed class ProbeException(string detail, ProbeStatus verdict = ProbeStatus.Down) : Exception(detail)
{
    public ProbeStatus Outcome => verdict;
}
