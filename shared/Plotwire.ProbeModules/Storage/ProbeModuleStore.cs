using System.Collections.Concurrent;
using Plotwire.Core.Encryption;
using Plotwire.Monitoring.Monitors;
using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Storage;

/// <summary>Stores each workspace's blackbox.yml. Only this class encrypts and decrypts the file.</summary>
internal sealed class ProbeModuleStore(
    IDocumentStore documents, MonitorStore monitors, SecretCipher cipher, TimeProvider clock)
{
    public const int KeptVersions = 20;

    private readonly DocumentCollection<ProbeModuleVersion> _versions = new(documents, ProbeModuleVersion.Schema);
    private readonly ConcurrentDictionary<string, ProbeModuleSet> _parsed = [];

    public async Task<ProbeModuleSet> CurrentAsync(string workspace, CancellationToken cancellation) =>
        await NewestAsync(workspace, cancellation) switch
        {
            null => ProbeModuleSet.BuiltIn,
            var newest when _parsed.TryGetValue(workspace, out var set) && set.Version == newest.Number => set,
            var newest => _parsed[workspace] = Open(newest),
        };

    public async Task<ProbeModuleVersion?> GetAsync(string workspace, int number, CancellationToken cancellation) =>
        (await _versions.GetAsync(ProbeModuleVersion.KeyOf(workspace, number), cancellation))?.Value;

    /// <summary>Newest first.</summary>
    public async Task<Page<ProbeModuleVersion>> ListAsync(
        string workspace, PageRequest request, CancellationToken cancellation)
    {
        var page = await _versions.ListAsync(ProbeModuleVersion.ByWorkspace, workspace, request, cancellation);
        return new([.. page.Items.Select(stored => stored.Value)], page.Next);
    }

    public ProbeModuleSet Open(ProbeModuleVersion version) =>
        new(version.Number, TextOf(version) is { } text ? ProbeModuleFile.ParseStored(text) : null);

    /// <summary>Saves a file as the current version, unless it is already current and uses the current key.</summary>
    /// <param name="workspace">The workspace that owns the file.</param>
    /// <param name="text">The file.</param>
    /// <param name="uploadedAt">The time of a bucket upload. A newer version is not replaced.</param>
    /// <param name="cancellation">Has no effect once the file is stored.</param>
    /// <returns>The version that is now current.</returns>
    /// <exception cref="ProbeModuleFileException">The file is refused.</exception>
    public Task<ProbeModuleVersion> SaveAsync(
        string workspace, string text, DateTimeOffset? uploadedAt, CancellationToken cancellation) =>
        AddAsync(workspace, text, uploadedAt, restoredFrom: null, cancellation);

    /// <summary>Restores an earlier file as a new version.</summary>
    /// <exception cref="ProbeModuleFileException">The file is refused.</exception>
    public Task<ProbeModuleVersion> RestoreAsync(ProbeModuleVersion earlier, CancellationToken cancellation) =>
        AddAsync(
            earlier.Workspace,
            TextOf(earlier)
                ?? throw new ProbeModuleFileException([new ProbeModuleError(null, null, ProbeModuleSet.Unreadable)]),
            uploadedAt: null,
            earlier.Number,
            cancellation);

    private static string? ProblemFor(Monitor monitor, ProbeModuleSet next) => next.Find(monitor.Module)?.Options switch
    {
        null when next.Own!.WarningOf(monitor.Module) is { } why =>
            $"{why} The monitor {monitor.Name} uses it.",
        null => $"The module {monitor.Module} is missing, and the monitor {monitor.Name} uses it.",
        var check when check.ParseTarget(monitor.Target) is null =>
            $"The module {monitor.Module} could no longer probe the target of the monitor {monitor.Name}.",
        { MayUseTls: false } when monitor.CertificateDays is not null =>
            $"The module {monitor.Module} would not use TLS, and the monitor {monitor.Name} has certificate_days.",
        _ => null,
    };

    private async Task<ProbeModuleVersion> AddAsync(
        string workspace, string text, DateTimeOffset? uploadedAt, int? restoredFrom, CancellationToken cancellation)
    {
        var modules = ProbeModuleFile.Parse(text);
        var current = await NewestAsync(workspace, cancellation);
        var retry = new ConflictRetry($"the probe modules of {workspace}");
        while (current is null || !(current.CreatedAt > uploadedAt || IsUpToDate(current, text)))
        {
            await RequireUsedModulesAsync(workspace, new ProbeModuleSet(0, modules), cancellation);
            var number = (current?.Number ?? 0) + 1;
            var key = ProbeModuleVersion.KeyOf(workspace, number);
            var next = new ProbeModuleVersion(
                workspace, number, uploadedAt ?? clock.GetUtcNow(), [.. modules.Usable.Keys], cipher.Encrypt(text, key))
            {
                RestoredFrom = restoredFrom,
                Warnings = modules.Warnings,
            };
            if (await _versions.PutAsync(key, next, ifVersion: null, cancellation) is not null)
            {
                current = next;
                break;
            }

            await retry.PauseAsync(cancellation);
            current = await NewestAsync(workspace, cancellation);
        }

        await monitors.UpdateListVersionAsync();
        var expired = ProbeModuleVersion.KeyOf(workspace, current.Number - KeptVersions);
        await _versions.DeleteAsync(expired, CancellationToken.None);
        return current;
    }

    // A monitor without its module would stop probing, and so its alarm would never fire.
    private async Task RequireUsedModulesAsync(string workspace, ProbeModuleSet next, CancellationToken cancellation)
    {
        var faults = await monitors.ScanAsync(workspace, cancellation)
            .Where(monitor => monitor.IsActive)
            .Select(monitor => ProblemFor(monitor, next) is { } problem
                ? new ProbeModuleError(null, $"modules.{monitor.Module}", problem)
                : null)
            .OfType<ProbeModuleError>()
            .ToListAsync(cancellation);
        if (faults.Count > 0)
        {
            throw new ProbeModuleFileException(faults);
        }
    }

    private async Task<ProbeModuleVersion?> NewestAsync(string workspace, CancellationToken cancellation) =>
        (await ListAsync(workspace, new PageRequest(1), cancellation)).Items is [var newest] ? newest : null;

    // A file that is encrypted with an older key is written again, or it would be lost when that key is removed.
    private bool IsUpToDate(ProbeModuleVersion version, string text) =>
        TextOf(version) == text && cipher.UsesCurrentKey(version.EncryptedFile, version.Key);

    private string? TextOf(ProbeModuleVersion version) => cipher.Decrypt(version.EncryptedFile, version.Key);
}
