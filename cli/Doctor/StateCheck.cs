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

    public static IEnumerable<DoctorCheckResult> Run(string path)
    {
        var root = Path.GetFullPath(path);
        if (File.Exists(root))
        {
            return [DoctorCheckResult.Failed($"{root} is a file.", "Give --state or PLOTWIRE_STATE a folder.")];
        }

        if (!Directory.Exists(root))
        {
            return [DoctorCheckResult.Skipped($"There is no {root} yet. `plotwire serve` makes it.")];
        }

        try
        {
            File.Create(Path.Combine(root, $".{Ids.Random()}"), 1, FileOptions.DeleteOnClose).Dispose();
            var free = new DriveInfo(root).AvailableFreeSpace;
            var room = FormattableString.Invariant($"{free / (double)(1 << 30):N1} GB free");
            List<DoctorCheckResult> faults =
                [.. new[] { CheckSecretsFile(root), CheckDatabase(root) }.OfType<DoctorCheckResult>()];
            if (free < LowDiskSpace)
            {
                faults.Add(DoctorCheckResult.Warning(
                    $"The disk of {root} has {room}.", "Make room, or shorten PLOTWIRE_CHART_RETENTION."));
            }

            return faults.DefaultIfEmpty(DoctorCheckResult.Ok($"{root} is healthy, with {room}."));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return [DoctorCheckResult.Failed(
                $"{root} cannot be used: {fault.Message}", "Run as its owner, or choose another.")];
        }
    }

    private static DoctorCheckResult? CheckSecretsFile(string root)
    {
        var file = Path.Combine(root, StateFolder.ServerFileName);
        try
        {
            return StateFolder.ReadServerFile(root) is not null
                && !OperatingSystem.IsWindows()
                && (File.GetUnixFileMode(file) & (UnixFileMode.GroupRead | UnixFileMode.OtherRead)) != 0
                    ? DoctorCheckResult.Warning(
                        $"{file} holds the admin key, and is not private.", $"Run: chmod 600 {file}")
                    : null;
        }
        catch (SettingsException)
        {
            return DoctorCheckResult.Failed(
                $"{file} is damaged.", "Restore it, or delete it to get new secrets and set up each channel again.");
        }
    }

    private static DoctorCheckResult? CheckDatabase(string root)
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
                : DoctorCheckResult.Failed($"{file} is damaged.", RestoreAdvice);
        }
        catch (SqliteException fault)
        {
            return DoctorCheckResult.Failed($"{file} cannot be read: {fault.Message}", RestoreAdvice);
        }
        catch (SettingsException)
        {
            return DoctorCheckResult.Failed($"{file} was written by a newer Plotwire.", "Upgrade Plotwire.");
        }
    }
}
