namespace Plotwire.Google.Firestore;

/// <summary>
/// The fields of a stored document. Each must be exempt from single-field indexing, and each index of a collection
/// needs one composite index: <see cref="CompositeIndex"/>. Stored data and terraform/firestore.tf depend on these.
/// </summary>
internal static class FirestoreFields
{
    public const string Json = "json";
    public const string Format = "format";

    /// <summary>The field of the collection's TTL policy.</summary>
    public const string ExpiresAt = "expires_at";

    /// <summary>
    /// Random for each write. It lets a writer recognise its own write. It also makes every write a change, because
    /// Firestore keeps the old version when nothing differs.
    /// </summary>
    public const string WriteId = "write_id";

    /// <summary>
    /// Positions are times, so all new entries go to one end of their partition, which handles about 500 writes a
    /// second. Each shard adds that much capacity. A query's IN filter can name up to 30 shards.
    /// </summary>
    public const int Shards = 8;

    public static string Partition(string index) => $"{index}_partition";

    public static string Position(string index) => $"{index}_position";

    /// <summary>
    /// The fields of the composite index that serves <paramref name="index"/>, in order, both ascending.
    /// </summary>
    public static IReadOnlyList<string> CompositeIndex(string index) => [Partition(index), Position(index)];

    /// <summary>The value of one document's partition field.</summary>
    public static string ShardOf(string partition, string documentId) =>
        Shard(partition, Convert.FromHexString(Ids.Of(documentId))[0] % Shards);

    public static IEnumerable<string> AllShardsOf(string partition) =>
        Enumerable.Range(0, Shards).Select(number => Shard(partition, number));

    private static string Shard(string partition, int number) => FormattableString.Invariant($"{number}:{partition}");
}
