namespace Plotwire.Cli.Doctor;

/// <summary>The result of one check, with advice if it found a problem.</summary>
internal sealed record CheckResult(CheckStatus Status, string Detail, string? Advice = null)
{
    public static CheckResult Ok(string detail) => new(CheckStatus.Ok, detail);

    public static CheckResult Skipped(string detail) => new(CheckStatus.Skipped, detail);

    public static CheckResult Warning(string detail, string advice) => new(CheckStatus.Warning, detail, advice);

    public static CheckResult Failed(string detail, string advice) => new(CheckStatus.Failed, detail, advice);
}

internal enum CheckStatus
{
    Ok,

    /// <summary>The feature is not in use, or an earlier error prevents the check.</summary>
    Skipped,

    Warning,
    Failed,
}
