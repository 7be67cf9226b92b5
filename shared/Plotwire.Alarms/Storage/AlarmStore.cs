namespace Plotwire.Alarms.Storage;

internal sealed class AlarmStore(IDocumentStore documents)
{
    private readonly DocumentCollection<Alarm> _alarms = new(documents, Alarm.Schema);

    /// <summary>Also finds a deleted alarm.</summary>
    public async Task<Alarm?> GetAsync(string workspace, string name, CancellationToken cancellation) =>
        (await _alarms.GetAsync(Alarm.IdOf(workspace, name), cancellation))?.Value;

    /// <inheritdoc cref="DocumentCollection{T}.UpdateAsync"/>
    public Task<Alarm?> UpdateAsync(
        string workspace, string name, Func<Alarm?, Alarm?> change, CancellationToken cancellation) =>
        _alarms.UpdateAsync(Alarm.IdOf(workspace, name), change, cancellation);

    /// <returns>False if another writer has changed the alarm since it was read.</returns>
    public async Task<bool> ReplaceAsync(Stored<Alarm> read, AlarmState state, CancellationToken cancellation) =>
        await _alarms.PutAsync(read.Id, read.Value with { State = state }, read.Version, cancellation) is not null;

    public Task<Page<Stored<Alarm>>> ListAsync(string workspace, PageRequest page, CancellationToken cancellation) =>
        _alarms.ListAsync(Alarm.ByWorkspace, workspace, page, cancellation);

    public IAsyncEnumerable<Stored<Alarm>> ScanAsync(string workspace, CancellationToken cancellation) =>
        _alarms.ScanAsync(Alarm.ByWorkspace, workspace, before: null, cancellation);

    /// <summary>The alarms of all workspaces that a round must evaluate.</summary>
    public IAsyncEnumerable<Stored<Alarm>> WatchedAsync(CancellationToken cancellation) =>
        _alarms.ScanAsync(Alarm.Watched, Alarm.AllWorkspaces, before: null, cancellation);
}
