using Plotwire.Core.Ports;
using Plotwire.Datasets.Snapshots;

namespace Plotwire.Tests.Live;

public sealed class SnapshotFormatTests
{
    /// <summary>A version 1 snapshot: row 7 with a value of each kind, and the tombstone of row 8.</summary>
    private const string Stored = """
        UFdMUwEAAABm7DpixkO3FRbKTqzOo5UnqluDk+njU4Pts0km82fTE4ueAACAqqqq6p9URU3BwE52MLvZze4GqqYGYHawg9nZ7HIxADUFUAA7
        2OF4sqO53EKZuZjj7Z4RKdFUvnajoHV2GONVHGnAfCpAej9roHVDyPaY98pRwS+4kihfnfA952WGvmARqE64FYBN+X6iq1HXGum2/bRSaF+h
        Vicgf1CGdVZGHQqll9QPJEjYR5otCjOZ8El9uP38SgWsWAwD
        """;

    private static readonly string[] Values =
        ["7", "19.90", "0.3333333333333333333", "paid", "2026-01-05T10:00:00+01:00"];

    [Fact]
    public void A_stored_snapshot_keeps_its_values_its_versions_and_its_tombstones()
    {
        var stored = SnapshotFormat.Decode(Convert.FromBase64String(Stored));

        var snapshot = stored.With([ChangeOf("7", time: 9, "7", "stale"), ChangeOf("8", time: 19, "8")]);

        Assert.Equal(Values, snapshot.Columns.Select(column => snapshot.ValueOf(Assert.Single(column.Cells)).ToText()));
    }

    [Theory]
    [InlineData(4, "newer Plotwire")]
    [InlineData(0, "damaged")]
    [InlineData(60, "damaged")]
    public void A_snapshot_that_is_damaged_or_from_a_newer_release_is_refused(int place, string message)
    {
        var file = Convert.FromBase64String(Stored);
        file[place]++;

        Assert.Contains(message, Assert.Throws<BackendException>(() => SnapshotFormat.Decode(file)).Message);
    }

    private static RowChange ChangeOf(string id, long time, params string[] values) => new(
        RowKeys.PartOf(FieldValue.Of(id))!,
        new ChangeVersion(time, RowChangeKind.Update, time, 0),
        [.. values.Select((value, place) => ($"field{place}", FieldValue.Of(value)))]);
}
