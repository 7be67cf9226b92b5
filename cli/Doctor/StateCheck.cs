using Microsoft.Data.Sqlite;
using Plotwire.Local;
using Plotwire.Local.Sqlite;

namespace Plotwire.Cli.Doctor;

/// <summary>Checks the state folder of <c>serve</c>. It takes no lock, so a running server is not affected.</summary>
internal static class StateCheck
{
    private const long LowDiskSpace = 1L << 30;
    private const string RestoreAdvice =
        "Stop serve, and restore the folder from a copy or move it away to start afresh.";

    public static IEnumerable<CheckResult> Run(string path)
    {
        var root = Path.GetFullPath(path);
        if (File.Exists(root))
        {
            return [CheckResult.Failed($"{root} is a file.", "Give --state or PLOTWIRE_STATE a folder.")];
        }

        if (!Directory.Exists(root))
        {
            return [CheckResult.Skipped($"There is no {root} yet. `plotwire serve` makes it.")];
        }

        try
        {
            File.Create(Path.Combine(root, $".{Ids.Random()}"), 1, FileOptions.DeleteOnClose).Dispose();
            var free = new DriveInfo(root).AvailableFreeSpace;
            var room = FormattableString.Invariant($"{free / (double)(1 << 30):N1} GB free");
            List<CheckResult> faults = [.. new[] { CheckSecretsFile(root), CheckDatabase(root) }.OfType<CheckResult>()];
            if (free < LowDiskSpace)
            {
                faults.Add(CheckResult.Warning(
                    $"The disk of {root} has {room}.", "Make room, or shorten PLOTWIRE_CHART_RETENTION."));
            }

            return faults.DefaultIfEmpty(CheckResult.Ok($"{root} is healthy, with {room}."));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return [CheckResult.Failed(
                $"{root} cannot be used: {fault.Message}", "Run as its owner, or choose another.")];
        }
    }

    private static CheckResult? CheckSecretsFile(string root)
    {
        var file = Path.Combine(root, StateFolder.ServerFileName);
        try
        {
            return StateFolder.ReadServerFile(root) is not null
                && !OperatingSystem.IsWindows()
                && (File.GetUnixFileMode(file) & (UnixFileMode.GroupRead | UnixFileMode.OtherRead)) != 0
                    ? CheckResult.Warning($"{file} holds the admin key, and is not private.", $"Run: chmod 600 {file}")
                    : null;
        }
        catch (SettingsException)
        {
            return CheckResult.Failed(
                $"{file} is damaged.", "Restore it, or delete it to get new secrets and set up each channel again.");
        }
    }

    private static CheckResult? CheckDatabase(string root)
    {
        var file = Path.Combine(root, StateFolder.DatabaseName);
        if (!File.Exists(file))
        {
            return null;
        }

        try
        {
            using var sql = new SqliteSession(file);
            SqliteSchema.VersionOf(sql, file);
            return sql.Query("PRAGMA quick_check(1)", row => row.GetString(0)) is ["ok"]
                ? null
                : CheckResult.Failed($"{file} is damaged.", RestoreAdvice);
        }
        catch (SqliteException fault)
        {
            return CheckResult.Failed($"{file} cannot be read: {fault.Message}", RestoreAdvice);
        }
        catch (SettingsException)
        {
            return CheckResult.Failed($"{file} was written by a newer Plotwire.", "Upgrade Plotwire.");
        }
    }
}
