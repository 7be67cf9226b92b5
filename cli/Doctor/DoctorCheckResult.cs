namespace Plotwire.Cli.Doctor;

/// <summary>The result of one check, with advice if it found a problem.</summary>
internal sealed record DoctorCheckResult(DoctorCheckStatus Status, string Detail, string? Advice = null)
{
    public static DoctorCheckResult Ok(string detail) => new(DoctorCheckStatus.Ok, detail);

    public static DoctorCheckResult Skipped(string detail) => new(DoctorCheckStatus.Skipped, detail);

    public static DoctorCheckResult Warning(string detail, string advice) =>
        new(DoctorCheckStatus.Warning, detail, advice);

    public static DoctorCheckResult Failed(string detail, string advice) =>
        new(DoctorCheckStatus.Failed, detail, advice);
}

internal enum DoctorCheckStatus
{
    Ok,

    /// <summary>The feature is not in use, or an earlier error prevents the check.</summary>
    Skipped,

    Warning,
    Failed,
}
