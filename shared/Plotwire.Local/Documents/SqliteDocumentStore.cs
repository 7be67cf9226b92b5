using Microsoft.Data.Sqlite;
using Plotwire.Local.Sqlite;

namespace Plotwire.Local.Documents;

internal sealed class SqliteDocumentStore(SqliteDatabase database) : IDocumentStore
{
    private const string LastPosition = "\U0010FFFF";

    public Task<Document?> GetAsync(string collection, string id, CancellationToken cancellation) =>
        Task.FromResult(database.Read(sql => sql.Query(
            "SELECT id, version, format, json FROM documents WHERE collection = $1 AND id = $2",
            ReadDocument, collection, id)).SingleOrDefault());

    public Task<string?> PutAsync(
        string collection, string id, DocumentContent content, string? ifVersion, CancellationToken cancellation)
    {
        // The version is random, because a counter would repeat for a document that is deleted and created again.
        var version = Guid.NewGuid().ToString("N");
        return database.WriteAsync(sql =>
        {
            var written = sql.Execute(
                ifVersion is null
                    ? "INSERT OR IGNORE INTO documents VALUES ($1, $2, $3, $4, $5, $6)"
                    : """
                      UPDATE documents SET version = $3, format = $4, json = $5, expires_at = $6
                      WHERE collection = $1 AND id = $2 AND version = $7
                      """,
                collection, id, version, content.Format, content.Json, content.ExpiresAt, ifVersion);
            if (written == 0)
            {
                return null;
            }

            sql.Execute("DELETE FROM index_entries WHERE collection = $1 AND id = $2", collection, id);
            foreach (var entry in content.Entries)
            {
                sql.Execute(
                    "INSERT INTO index_entries VALUES ($1, $2, $3, $4, $5)",
                    collection, entry.Index, entry.Partition, entry.Position, id);
            }

            return (string?)version;
        });
    }

    public Task<bool> DeleteAsync(string collection, string id, string ifVersion, CancellationToken cancellation) =>
        database.WriteAsync(sql => 0 < sql.Execute(
            "DELETE FROM documents WHERE collection = $1 AND id = $2 AND version = $3", collection, id, ifVersion));

    public Task<IReadOnlyList<Document>> QueryAsync(DocumentQuery query, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<Document>>(database.Read(sql => sql.Query(
            """
            SELECT id, version, format, json FROM index_entries CROSS JOIN documents USING (collection, id)
            WHERE collection = $1 AND name = $2 AND partition = $3 AND position > $4 AND position < $5
            ORDER BY position LIMIT $6
            """,
            ReadDocument,
            query.Collection,
            query.Index,
            query.Partition,
            query.After ?? "",
            query.Before ?? LastPosition,
            query.Limit)));

    /// <summary>Does what Firestore's TTL policies do, for up to <paramref name="limit"/> documents.</summary>
    public Task<int> DeleteExpiredAsync(DateTimeOffset now, int limit) => database.WriteAsync(sql => sql.Execute(
        "DELETE FROM documents WHERE rowid IN (SELECT rowid FROM documents WHERE expires_at <= $1 LIMIT $2)",
        now,
        limit));

    private static Document ReadDocument(SqliteDataReader row) =>
        new(row.GetString(0), row.GetString(1), row.GetInt32(2), row.GetString(3));
}
