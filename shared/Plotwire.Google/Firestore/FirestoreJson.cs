using System.Globalization;
using System.Text.Json.Nodes;

namespace Plotwire.Google.Firestore;

/// <summary>Our documents and queries in the JSON of Firestore's REST API.</summary>
internal static class FirestoreJson
{
    public static JsonObject Get(string name) => new() { ["documents"] = new JsonArray(name) };

    /// <summary>
    /// An update without a mask replaces the whole document, which removes it from indexes not listed here.
    /// </summary>
    public static JsonObject Put(string name, DocumentContent content, string writeId, string? ifVersion)
    {
        var fields = new JsonObject
        {
            [FirestoreFields.Json] = Text(content.Json),
            [FirestoreFields.Format] = Value("integerValue", content.Format.ToString(CultureInfo.InvariantCulture)),
            [FirestoreFields.WriteId] = Text(writeId),
        };
        if (content.ExpiresAt is { } expiry)
        {
            fields[FirestoreFields.ExpiresAt] = Value("timestampValue", $"{expiry.UtcDateTime:O}");
        }

        foreach (var entry in content.Entries)
        {
            fields[FirestoreFields.Partition(entry.Index)] = Text(FirestoreFields.ShardOf(entry.Partition, IdOf(name)));
            fields[FirestoreFields.Position(entry.Index)] = Text(entry.Position);
        }

        return Commit("update", new JsonObject { ["name"] = name, ["fields"] = fields }, ifVersion);
    }

    public static JsonObject Delete(string name, string ifVersion) => Commit("delete", name, ifVersion);

    public static JsonObject Query(DocumentQuery query)
    {
        var position = FirestoreFields.Position(query.Index);
        var shards = new JsonArray([.. FirestoreFields.AllShardsOf(query.Partition).Select(Text)]);
        var filters = new JsonArray(
            Filter(FirestoreFields.Partition(query.Index), "IN", Value("arrayValue", Value("values", shards))));
        if (query.After is not null)
        {
            filters.Add(Filter(position, "GREATER_THAN", Text(query.After)));
        }

        if (query.Before is not null)
        {
            filters.Add(Filter(position, "LESS_THAN", Text(query.Before)));
        }

        return Value("structuredQuery", new JsonObject
        {
            ["from"] = new JsonArray(Value("collectionId", query.Collection)),
            ["where"] = Value("compositeFilter", new JsonObject { ["op"] = "AND", ["filters"] = filters }),
            ["orderBy"] = new JsonArray(new JsonObject { ["field"] = Field(position), ["direction"] = "ASCENDING" }),
            ["limit"] = query.Limit,
        });
    }

    /// <summary>
    /// The documents in a streamed response. Other elements only report a missing document or a time.
    /// </summary>
    public static IEnumerable<JsonElement> Documents(JsonElement answer, string property) => answer.EnumerateArray()
        .Where(result => result.TryGetProperty(property, out _))
        .Select(result => result.GetProperty(property));

    public static Document ReadDocument(JsonElement document) => new(
        IdOf(document.GetProperty("name").GetString()!),
        VersionOf(document),
        int.Parse(FieldOf(document, FirestoreFields.Format, "integerValue"), CultureInfo.InvariantCulture),
        FieldOf(document, FirestoreFields.Json, "stringValue"));

    public static string WriteIdOf(JsonElement document) => FieldOf(document, FirestoreFields.WriteId, "stringValue");

    /// <summary>The version of a document, or of the result of a write.</summary>
    public static string VersionOf(JsonElement written) => written.GetProperty("updateTime").GetString()!;

    private static string IdOf(string name) => name[(name.LastIndexOf('/') + 1)..];

    private static string FieldOf(JsonElement document, string field, string type) =>
        document.GetProperty("fields").GetProperty(field).GetProperty(type).GetString()!;

    private static JsonObject Commit(string operation, JsonNode target, string? ifVersion)
    {
        var condition = ifVersion is null ? Value("exists", false) : Value("updateTime", ifVersion);
        return Value("writes", new JsonArray(new JsonObject { [operation] = target, ["currentDocument"] = condition }));
    }

    private static JsonObject Filter(string field, string comparison, JsonObject value) =>
        Value("fieldFilter", new JsonObject { ["field"] = Field(field), ["op"] = comparison, ["value"] = value });

    private static JsonObject Field(string name) => Value("fieldPath", name);

    private static JsonObject Text(string text) => Value("stringValue", text);

    private static JsonObject Value(string kind, JsonNode value) => new() { [kind] = value };
}
