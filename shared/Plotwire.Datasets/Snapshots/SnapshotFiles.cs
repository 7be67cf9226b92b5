using Plotwire.Core.Ports;
using Plotwire.Data;

namespace Plotwire.Datasets.Snapshots;

/// <summary>Snapshots in the data bucket. A name is used once, so what was read under it stays true.</summary>
internal sealed class SnapshotFiles(IObjectStore objects, TableCache cache)
{
    /// <returns>Null if the file is gone. No name at all is the empty snapshot.</returns>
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

        // The next compaction starts from it.
        var written = new CachedSnapshot(snapshot);
        await cache.GetAsync(objectName, () => Task.FromResult(written)!, _ => written.Bytes, cancellation);
        return written;
    }

    public async Task DeleteAsync(IEnumerable<string?> objectNames, CancellationToken cancellation)
    {
        foreach (var name in objectNames.OfType<string>())
        {
            cache.Forget(name);
            await objects.DeleteAsync(Bucket.Data, name, cancellation);
        }
    }
}

/// <summary>A snapshot, and the last table that was made of it.</summary>
internal sealed class CachedSnapshot(Snapshot snapshot)
{
    private CachedTable? _last;

    public Snapshot Snapshot => snapshot;

    /// <summary>A table takes up to half as much again.</summary>
    public long Bytes { get; } = snapshot.EstimateBytes() * 3 / 2;

    /// <param name="recipe">Names everything besides the snapshot that goes into the table.</param>
    /// <param name="make">Makes it.</param>
    public Table TableFor(string recipe, Func<Table> make) =>
        (_last is { } last && last.Recipe == recipe ? last : _last = new CachedTable(recipe, make())).Table;

    private sealed record CachedTable(string Recipe, Table Table);
}
