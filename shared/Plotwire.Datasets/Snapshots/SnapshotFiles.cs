using Plotwire.Data;

namespace Plotwire.Datasets.Snapshots;

/// <summary>Snapshots in the data bucket. A name is never reused, so files can be cached by name.</summary>
internal sealed class SnapshotFiles(IObjectStore objects, TableCache cache)
{
    /// <returns>Null if the file is gone. A null name gives the empty snapshot.</returns>
    public async Task<CachedSnapshot?> ReadAsync(string? objectName, CancellationToken cancellation)
    {
        async Task<CachedSnapshot?> Read() =>
            await objects.ReadAllAsync(Bucket.Data, objectName, CancellationToken.None) is { } file
                ? new CachedSnapshot(SnapshotFormat.Decode(file))
                : null;

        return objectName is null
            ? new CachedSnapshot(Snapshot.Empty)
            : await cache.GetAsync(objectName, Read, cached => cached.Bytes, cancellation);
    }

    public async Task<CachedSnapshot> WriteAsync(string objectName, Snapshot snapshot, CancellationToken cancellation)
    {
        var write = new ObjectWrite(Bucket.Data, objectName, "application/octet-stream") { OnlyIfAbsent = true };
        await objects.WriteAsync(write, SnapshotFormat.Encode(snapshot), cancellation);

        // Cache the snapshot, because the next compaction starts from it.
        var written = new CachedSnapshot(snapshot);
        await cache.GetAsync(objectName, () => Task.FromResult(written)!, _ => written.Bytes, cancellation);
        return written;
    }

    public async Task DeleteAsync(IEnumerable<string?> objectNames, CancellationToken cancellation)
    {
        foreach (var name in objectNames.OfType<string>())
        {
            cache.Remove(name);
            await objects.DeleteAsync(Bucket.Data, name, cancellation);
        }
    }
}

/// <summary>A snapshot, and the last table that was built from it.</summary>
internal sealed class CachedSnapshot(Snapshot snapshot)
{
    private CachedTable? _last;

    public Snapshot Snapshot => snapshot;

    /// <summary>The snapshot's size, plus up to 50% for the table.</summary>
    public long Bytes { get; } = snapshot.EstimateBytes() * 3 / 2;

    /// <param name="key">Identifies every input of the table other than the snapshot.</param>
    /// <param name="make">Builds the table.</param>
    public Table TableFor(string key, Func<Table> make) =>
        (_last is { } last && last.Key == key ? last : _last = new CachedTable(key, make())).Table;

    private sealed record CachedTable(string Key, Table Table);
}
