using Plotwire.Core.Ports;

namespace Plotwire.Alarms.Tests.Series;

/// <summary>Stored documents of format 1. Every later release must be able to read and update them.</summary>
public sealed class StoredFormatTests() : AlarmHostTest(onFirestore: false)
{
    [Fact]
    public async Task An_incident_that_was_stored_open_is_resolved_from_a_stored_series()
    {
        await StoreAsync("series", "da5df7fd3f4077165925c927e97eb13c", [], """
            {"key": {"workspace": "default", "kind": "Metric", "name": "m"}, "epoch": "e",
             "earliest": "2026-03-02T09:58:00+00:00", "expires_at": "2027-03-02T10:00:00+00:00",
             "blocks": 0, "latest_sealed": "0001-01-01T00:00:00+00:00", "marks": [],
             "tail": [[1772445480000, 9], [1772445540000, 0.5, false, 0, "k", "d"]]}
            """);
        await StoreAsync("alarms", "4ad32e4362dc78cb55be3a28433b2153", [new("watched", "*", "default a")], """
            {"workspace": "default", "name": "a", "enabled": true,
             "definition": {"conditions": {"metric": "m", "aggregate": "last", "operator": ">", "threshold": 1}},
             "created_at": "2026-03-01T00:00:00+00:00", "updated_at": "2026-03-01T00:00:00+00:00",
             "state": {"watching_since": "2026-03-01T00:00:00+00:00", "standing": "Firing", "memos": {}, "outbox": [],
              "incident": {"id": "0123456789abcdef0123456789abcdef", "started_at": "2026-03-02T09:58:00+00:00",
               "found_at": "2026-03-02T09:58:00+00:00", "severity": "Error", "summary": "high", "details": [],
               "is_mild": false, "events": 2, "told": ["team"], "escalations": 0,
               "announced": {"time": "2026-03-02T09:58:00+00:00", "severity": "Error", "is_mild": false}}}}
            """);

        var resolved = (await ExpectAsync("Resolved: last of m over 5 min is 0.5 (a)"))[0];

        Assert.Equal("2 min", resolved["duration"]);
        Assert.Equal("alarm/0123456789abcdef0123456789abcdef", resolved.Data.Field("thread"));
    }

    private Task<string?> StoreAsync(string collection, string id, IndexEntry[] entries, string json) =>
        Server.Get<IDocumentStore>().PutAsync(
            collection, id, new DocumentContent(1, json, entries, null), null, default);
}
