using System.Collections.ObjectModel;

namespace Plotwire.Datasets.Snapshots;

/// <summary>
/// The result of a set of changes: each field's newest value with its version, and a tombstone for each destroyed row.
/// The same changes give the same rows in any order and with any duplicates, so it is harmless to apply a change twice.
/// Immutable and thread-safe.
/// </summary>
/// <param name="Keys">The rows' keys, in order.</param>
/// <param name="Columns">One column for each field, named as in the messages.</param>
/// <param name="Versions">The versions that cells refer to. Index 0 means a field that was never set.</param>
/// <param name="Texts">The strings that text cells refer to.</param>
/// <param name="Tombstones">The version of the newest destroy of each destroyed key.</param>
internal sealed record Snapshot(
    string[] Keys,
    IReadOnlyList<SnapshotColumn> Columns,
    ChangeVersion[] Versions,
    string[] Texts,
    IReadOnlyDictionary<string, ChangeVersion> Tombstones)
{
    private const int BytesPerString = 32;
    private const int BytesPerVersion = 32;

    public static Snapshot Empty { get; } = new([], [], [default], [], ReadOnlyDictionary<string, ChangeVersion>.Empty);

    /// <summary>The newest publish time of any included change, in ticks.</summary>
    public long LastPublished { get; init; }

    public long EstimateBytes() =>
        ((long)Keys.Length * Columns.Count * SnapshotCell.Size)
        + (((long)Versions.Length + Tombstones.Count) * BytesPerVersion)
        + Keys.Concat(Texts).Concat(Tombstones.Keys).Sum(text => BytesPerString + (2L * text.Length));

    public Snapshot With(IReadOnlyCollection<RowChange> changes) =>
        changes.Count == 0 ? this : new SnapshotMerge(this).Apply(changes);

    public FieldValue ValueOf(SnapshotCell cell) => cell.HasText
        ? new FieldValue(cell.Kind, Text: Texts[cell.Bits])
        : new FieldValue(cell.Kind, cell.Bits, cell.Detail);

    /// <summary>The same rows, without the columns, versions and texts that are no longer needed.</summary>
    public Snapshot Trimmed(Func<string, bool> keepsColumn)
    {
        var (stamps, stampPlaces) = (new List<ChangeVersion> { default }, new int[Versions.Length]);
        var textPlaces = new Dictionary<string, int>();
        var texts = new List<string>();

        SnapshotCell Moved(SnapshotCell cell)
        {
            if (cell.VersionIndex > 0 && stampPlaces[cell.VersionIndex] == 0)
            {
                stampPlaces[cell.VersionIndex] = stamps.Count;
                stamps.Add(Versions[cell.VersionIndex]);
            }

            if (cell.HasText && textPlaces.TryAdd(Texts[cell.Bits], texts.Count))
            {
                texts.Add(Texts[cell.Bits]);
            }

            return cell with
            {
                VersionIndex = stampPlaces[cell.VersionIndex],
                Bits = cell.HasText ? textPlaces[Texts[cell.Bits]] : cell.Bits,
            };
        }

        var columns = Columns.Where(column => keepsColumn(column.Name))
            .Select(column => column with { Cells = Array.ConvertAll(column.Cells, Moved) })
            .ToList();
        return this with { Columns = columns, Versions = [.. stamps], Texts = [.. texts] };
    }
}

/// <param name="Name">The field.</param>
/// <param name="Position">The field's highest position in any change, so partial changes do not move it.</param>
/// <param name="Cells">One for each row.</param>
internal sealed record SnapshotColumn(string Name, int Position, SnapshotCell[] Cells);
