using Plotwire.Google.Access;

namespace Plotwire.Google.Firestore;

/// <summary>
/// Documents in Firestore. A version is an update time, and each write is one commit with a precondition.
/// </summary>
internal sealed class FirestoreDocumentStore(FirestoreApi api, GoogleSettings settings) : IDocumentStore
{
    // Separate lists, because for a new document the last two codes mean a missing database, or one of the wrong kind.
    private static readonly string[] Exists = ["ALREADY_EXISTS"];
    private static readonly string[] ChangedOrGone = ["FAILED_PRECONDITION", "NOT_FOUND"];

    private readonly GoogleRetryPolicy _calls = new("Firestore", settings.Timeout);

    public Task<Document?> GetAsync(string collection, string id, CancellationToken cancellation) => _calls.RunAsync(
        async limit => await FindAsync(api.NameOf(collection, id), limit) is { } found
            ? FirestoreJson.ReadDocument(found)
            : null,
        cancellation);

    public Task<string?> PutAsync(
        string collection, string id, DocumentContent content, string? ifVersion, CancellationToken cancellation)
    {
        var writeId = Ids.Random();
        var conflicts = ifVersion is null ? Exists : ChangedOrGone;
        var isInDoubt = false;
        return _calls.RunAsync(TryAsync, cancellation);

        async Task<string?> TryAsync(CancellationToken limit)
        {
            var name = api.NameOf(collection, id);
            var commit = FirestoreJson.Put(name, content, writeId, ifVersion);
            try
            {
                if (await api.PostAsync("commit", commit, conflicts, limit) is { } done)
                {
                    return FirestoreJson.VersionOf(done.GetProperty("writeResults")[0]);
                }
            }
            catch (Exception fault) when (fault is not GoogleServiceException { Kind: GoogleFailureKind.NotDone })
            {
                isInDoubt = true;
                throw;
            }

            return isInDoubt ? await VersionIfOursAsync(name, writeId, limit) : null;
        }
    }

    public Task<bool> DeleteAsync(string collection, string id, string ifVersion, CancellationToken cancellation) =>
        _calls.RunAsync(
            async limit =>
            {
                var commit = FirestoreJson.Delete(api.NameOf(collection, id), ifVersion);
                return await api.PostAsync("commit", commit, ChangedOrGone, limit) is not null;
            },
            cancellation);

    public Task<IReadOnlyList<Document>> QueryAsync(DocumentQuery query, CancellationToken cancellation) =>
        _calls.RunAsync<IReadOnlyList<Document>>(
            async limit =>
            {
                var answer = await api.PostAsync("runQuery", FirestoreJson.Query(query), expected: [], limit);
                return [.. FirestoreJson.Documents(answer!.Value, "document").Select(FirestoreJson.ReadDocument)];
            },
            cancellation);

    // A plain GET returns NOT_FOUND for both a missing document and a missing database. batchGet distinguishes them.
    private async Task<JsonElement?> FindAsync(string name, CancellationToken cancellation)
    {
        var answer = await api.PostAsync("batchGet", FirestoreJson.Get(name), expected: [], cancellation);
        return FirestoreJson.Documents(answer!.Value, "found").Cast<JsonElement?>().SingleOrDefault();
    }

    // A retried write may conflict with its own first attempt. Reporting a normal conflict would make the caller apply
    // its change twice. If another writer has changed the document since, we cannot know whether our write succeeded.
    private async Task<string> VersionIfOursAsync(string name, string writeId, CancellationToken cancellation) =>
        await FindAsync(name, cancellation) is { } found && FirestoreJson.WriteIdOf(found) == writeId
            ? FirestoreJson.VersionOf(found)
            : throw new GoogleServiceException(
                GoogleFailureKind.Permanent, "A write went unanswered, and the document has changed since.");
}
