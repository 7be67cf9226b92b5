using Microsoft.Extensions.Logging;
using Plotwire.Local.Sqlite;

namespace Plotwire.Local.Objects;

/// <summary>
/// Uploads each file that appears or changes in the uploads folder, once it has stopped changing. The file stays where
/// it is. Unlike a file watcher, polling also works on mounted volumes and finds files that were added while the server
/// was stopped.
/// </summary>
internal sealed partial class DropFolder(
    StateFolder state, SqliteDatabase database, IObjectStore objects, ILogger<DropFolder> logger) : IPeriodicTask
{
    private static readonly EnumerationOptions Visible = new()
    {
        RecurseSubdirectories = true,
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.System | FileAttributes.ReparsePoint,
    };

    private static readonly string[] UnfinishedEndings = [".tmp", ".part", ".partial", ".crdownload", "~"];

    private readonly HashSet<string> _unreadable = [];
    private Dictionary<string, string> _lastScan = [];

    public TimeSpan Interval => TimeSpan.FromMilliseconds(500);

    public async Task RunAsync(CancellationToken cancellation)
    {
        var scan = Directory.CreateDirectory(state.Uploads).EnumerateFiles("*", Visible)
            .Where(IsFinished)
            .ToDictionary(file => Path.GetRelativePath(state.Uploads, file.FullName), StampOf);
        var uploaded = database.Read(sql => sql.Query(
            "SELECT path, stamp FROM dropped_files", row => (row.GetString(0), row.GetString(1)))).ToDictionary();

        foreach (var (path, stamp) in scan)
        {
            if (stamp == _lastScan.GetValueOrDefault(path) && stamp != uploaded.GetValueOrDefault(path))
            {
                await UploadAsync(path, stamp, cancellation);
            }
        }

        foreach (var gone in uploaded.Keys.Except(scan.Keys))
        {
            await database.WriteAsync(sql => sql.Execute("DELETE FROM dropped_files WHERE path = $1", gone));
        }

        _lastScan = scan;
    }

    // Excel keeps a "~$name" file beside each open workbook.
    private static bool IsFinished(FileInfo file) => !file.Name.StartsWith("~$", StringComparison.Ordinal)
        && !UnfinishedEndings.Any(ending => file.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static string StampOf(FileInfo file) =>
        FormattableString.Invariant($"{file.Length} {file.LastWriteTimeUtc.Ticks}");

    private async Task UploadAsync(string path, string stamp, CancellationToken cancellation)
    {
        try
        {
            await using var content = new FileStream(
                Path.Combine(state.Uploads, path),
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete);
            var name = path.Replace(Path.DirectorySeparatorChar, '/');
            await objects.WriteAsync(
                new ObjectWrite(Bucket.Uploads, name, "application/octet-stream"), content, cancellation);
        }
        catch (Exception fault) when (fault is (IOException and not BackendException) or UnauthorizedAccessException)
        {
            // One unreadable file must not block the others. It is retried at each scan, and logged once.
            if (_unreadable.Add($"{path} {stamp}"))
            {
                LogUnreadable(path, fault.Message);
            }

            return;
        }

        await database.WriteAsync(
            sql => sql.Execute("INSERT OR REPLACE INTO dropped_files VALUES ($1, $2)", path, stamp));
    }

    [LoggerMessage(LogLevel.Warning, "{File} in the uploads folder cannot be read: {Cause}")]
    private partial void LogUnreadable(string file, string cause);
}
