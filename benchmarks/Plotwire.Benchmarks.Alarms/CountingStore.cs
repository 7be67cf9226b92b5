using Plotwire.Core.Ports;

namespace Plotwire.Benchmarks;

/// <summary>Counts operations as Firestore bills them: a query is one read per result, and at least one.</summary>
internal sealed class CountingStore(IDocumentStore inner) : IDocumentStore
{
    private int _reads;
    private int _writes;

    public string TakeCounts() =>
        $"{Interlocked.Exchange(ref _reads, 0):N0} reads, {Interlocked.Exchange(ref _writes, 0):N0} writes";

    public Task<Document?> GetAsync(string collection, string id, CancellationToken cancellation)
    {
        Interlocked.Increment(ref _reads);
        return inner.GetAsync(collection, id, cancellation);
    }

    public Task<string?> PutAsync(
        string collection, string id, DocumentContent content, string? ifVersion, CancellationToken cancellation)
    {
        Interlocked.Increment(ref _writes);
        return inner.PutAsync(collection, id, content, ifVersion, cancellation);
    }

    public Task<bool> DeleteAsync(string collection, string id, string ifVersion, CancellationToken cancellation)
    {
        Interlocked.Increment(ref _writes);
        return inner.DeleteAsync(collection, id, ifVersion, cancellation);
    }

    public async Task<IReadOnlyList<Document>> QueryAsync(DocumentQuery query, CancellationToken cancellation)
    {
        var found = await inner.QueryAsync(query, cancellation);
        Interlocked.Add(ref _reads, Math.Max(1, found.Count));
        return found;
    }
}
