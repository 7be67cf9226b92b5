namespace Plotwire.Monitoring.Monitors;

internal sealed class MonitorStore(IDocumentStore documents, TimeProvider clock)
{
    private readonly DocumentCollection<Monitor> _monitors = new(documents, Monitor.Schema);
    private readonly DocumentCollection<MonitorListVersion> _listVersions = new(documents, MonitorListVersion.Schema);

    /// <summary>Also finds a deleted monitor, as long as it can be restored.</summary>
    public async Task<Monitor?> GetAsync(string workspace, string name, CancellationToken cancellation) =>
        Unexpired((await _monitors.GetAsync(Monitor.KeyOf(workspace, name), cancellation))?.Value);

    /// <summary>One page of a workspace's monitors, or of its deleted ones, by name.</summary>
    public async Task<Page<Monitor>> ListAsync(
        string workspace, bool deleted, PageRequest request, CancellationToken cancellation)
    {
        var index = deleted ? Monitor.Deleted : Monitor.ByWorkspace;
        var page = await _monitors.ListAsync(index, workspace, request, cancellation);
        return new([.. page.Items.Select(stored => Unexpired(stored.Value)).OfType<Monitor>()], page.Next);
    }

    /// <summary>All of a workspace's monitors that are not deleted.</summary>
    public IAsyncEnumerable<Monitor> ScanAsync(string workspace, CancellationToken cancellation) =>
        _monitors.ScanAsync(Monitor.ByWorkspace, workspace, null, cancellation).Select(stored => stored.Value);

    /// <summary>The active monitors of all workspaces.</summary>
    public IAsyncEnumerable<Monitor> ActiveAsync(CancellationToken cancellation) =>
        _monitors.ScanAsync(Monitor.Active, Monitor.AllWorkspaces, null, cancellation).Select(stored => stored.Value);

    /// <summary>Stores a new monitor. It replaces a deleted monitor with the same name.</summary>
    /// <returns>Null if the name is taken.</returns>
    public Task<Monitor?> AddAsync(Monitor monitor)
    {
        var now = Now();
        var added = monitor with { CreatedAt = now, UpdatedAt = now, StartedAt = now };
        return SaveAsync(monitor.Key, current => current is { IsDeleted: false } ? null : added);
    }

    /// <returns>The changed monitor. Null if there is none or <paramref name="change"/> returns null.</returns>
    public Task<Monitor?> ChangeAsync(string workspace, string name, Func<Monitor, Monitor?> change) => SaveAsync(
        Monitor.KeyOf(workspace, name),
        stored => Unexpired(stored) is { } current && change(current) is { } changed
            ? WithTimestamps(current, changed)
            : null);

    /// <summary>Stores a probe's status, unless the monitor was changed meanwhile or has a newer status.</summary>
    /// <returns>Whether the stored status changed.</returns>
    public async Task<bool> SaveStatusAsync(Monitor probed, MonitorStatus found, CancellationToken cancellation)
    {
        Monitor? WithStatus(Monitor? current) =>
            current?.StartedAt == probed.StartedAt && found.Changes(current.Status)
                ? current with { Status = found.MergedWith(current.Status) }
                : null;

        return await _monitors.UpdateAsync(probed.Key, WithStatus, cancellation) is not null;
    }

    public async Task<string?> ReadListVersionAsync(CancellationToken cancellation) =>
        (await _listVersions.GetAsync(MonitorListVersion.Id, cancellation))?.Value.Value;

    /// <summary>Makes the rounds reload the monitors and the modules. Call it after the change.</summary>
    public async Task UpdateListVersionAsync()
    {
        // A conflict means that another writer updated the version after our change, which has the same effect.
        var current = await _listVersions.GetAsync(MonitorListVersion.Id, CancellationToken.None);
        await _listVersions.PutAsync(
            MonitorListVersion.Id, new MonitorListVersion(Ids.Random()), current?.Version, CancellationToken.None);
    }

    private async Task<Monitor?> SaveAsync(string key, Func<Monitor?, Monitor?> change)
    {
        var saved = await _monitors.UpdateAsync(key, change, CancellationToken.None);

        // Do this even if nothing was written: this may be the retry of a request that failed at this step.
        await UpdateListVersionAsync();
        return saved;
    }

    // A change to the probe settings starts a new interval, so that it takes effect at once.
    private Monitor WithTimestamps(Monitor before, Monitor after)
    {
        static object ProbeSettingsOf(Monitor it) =>
            (it.Interval, it.Timeout, it.CertificateDays, it.Quorum, string.Join(',', it.Regions));

        var now = Now();
        var isSameCheck =
            (before.Target, before.Module, before.IsActive) == (after.Target, after.Module, after.IsActive);
        return after with
        {
            UpdatedAt = now,
            StartedAt = isSameCheck && ProbeSettingsOf(before).Equals(ProbeSettingsOf(after)) ? before.StartedAt : now,
            Status = isSameCheck ? before.Status : null,
        };
    }

    // Points have millisecond precision. Truncate, so that the first point does not look older than its monitor.
    private DateTimeOffset Now() => DateTimeOffset.FromUnixTimeMilliseconds(clock.GetUtcNow().ToUnixTimeMilliseconds());

    private Monitor? Unexpired(Monitor? monitor) =>
        monitor?.DeletedAt + Monitor.RestorePeriod <= clock.GetUtcNow() ? null : monitor;
}
