namespace Plotwire.Cli.Doctor;

/// <summary>What one check found, and what to do about it if it is a fault.</summary>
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

    /// <summary>It is not in use, or an earlier fault is in the way.</summary>
    Skipped,

    Warning,
    Failed,
}
