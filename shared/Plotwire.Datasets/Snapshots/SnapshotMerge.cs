namespace Plotwire.Datasets.Snapshots;

/// <summary>Applies changes to a snapshot. Runs of unchanged rows are copied in bulk.</summary>
internal sealed class SnapshotMerge(Snapshot original)
{
    private readonly List<ChangeVersion> _versions = [];
    private readonly List<string> _texts = [];
    private readonly Dictionary<string, int> _columnIndexes = [];
    private readonly List<(string Name, int Position)> _columns = [];
    private Dictionary<string, ChangeVersion>? _tombstones;

    private IReadOnlyDictionary<string, ChangeVersion> Tombstones => _tombstones ?? original.Tombstones;

    public Snapshot Apply(IReadOnlyCollection<RowChange> changes)
    {
        foreach (var column in original.Columns)
        {
            Register(column.Name, column.Position);
        }

        foreach (var change in changes)
        {
            Register(change);
        }

        var edits = changes.GroupBy(change => change.Key).OrderBy(row => row.Key, StringComparer.Ordinal)
            .Select(MergeRow)
            .ToList();
        var rows = original.Keys.Length + edits.Sum(edit => (edit.Cells is null ? 0 : 1) - (edit.Exists ? 1 : 0));
        var columns = _columns.Select((column, place) => new SnapshotColumn(
            column.Name,
            column.Position,
            Splice(original.Columns.ElementAtOrDefault(place)?.Cells, edits, rows, edit => edit.Cells![place])));
        return new Snapshot(
            Splice(original.Keys, edits, rows, edit => edit.Key),
            [.. columns],
            [.. original.Versions, .. _versions],
            [.. original.Texts, .. _texts],
            Tombstones)
        {
            LastPublished = Math.Max(original.LastPublished, changes.Max(change => change.Version.Published)),
        };
    }

    private void Register(RowChange change)
    {
        for (var position = 0; position < change.Fields.Count; position++)
        {
            Register(change.Fields[position].Name, position);
        }

        if (change.Version.Kind == RowChangeKind.Destroy
            && change.Version.IsAfter(Tombstones.GetValueOrDefault(change.Key)))
        {
            (_tombstones ??= new(original.Tombstones))[change.Key] = change.Version;
        }
    }

    private void Register(string name, int position)
    {
        if (_columnIndexes.TryAdd(name, _columns.Count))
        {
            _columns.Add((name, position));
        }
        else if (_columns[_columnIndexes[name]].Position < position)
        {
            _columns[_columnIndexes[name]] = (name, position);
        }
    }

    /// <summary>Computes one row. Values that are not newer than the row's tombstone are dropped.</summary>
    private RowEdit MergeRow(IGrouping<string, RowChange> changes)
    {
        var row = Array.BinarySearch(original.Keys, changes.Key, StringComparer.Ordinal);
        var tombstone = Tombstones.GetValueOrDefault(changes.Key);
        var cells = new SnapshotCell[_columns.Count];
        for (var place = 0; row >= 0 && place < original.Columns.Count; place++)
        {
            var cell = original.Columns[place].Cells[row];
            cells[place] = VersionOf(cell).IsAfter(tombstone) ? cell : default;
        }

        foreach (var change in changes.Where(change => change.Version.IsAfter(tombstone)))
        {
            _versions.Add(change.Version);
            foreach (var (name, value) in change.Fields)
            {
                ref var cell = ref cells[_columnIndexes[name]];
                if (change.Version == VersionOf(cell)
                    ? value.IsAfter(ValueOf(cell))
                    : change.Version.IsAfter(VersionOf(cell)))
                {
                    cell = CellOf(value, stamp: original.Versions.Length + _versions.Count - 1);
                }
            }
        }

        var lives = Array.Exists(cells, cell => cell.VersionIndex > 0);
        return new RowEdit(changes.Key, row >= 0 ? row : ~row, Exists: row >= 0, lives ? cells : null);
    }

    private ChangeVersion VersionOf(SnapshotCell cell) =>
        cell.VersionIndex < original.Versions.Length
            ? original.Versions[cell.VersionIndex]
            : _versions[cell.VersionIndex - original.Versions.Length];

    private FieldValue ValueOf(SnapshotCell cell) => cell.HasText && cell.Bits >= original.Texts.Length
        ? new FieldValue(cell.Kind, Text: _texts[(int)cell.Bits - original.Texts.Length])
        : original.ValueOf(cell);

    private SnapshotCell CellOf(FieldValue value, int stamp)
    {
        if (value.Text is null)
        {
            return new SnapshotCell(value.Bits, stamp, value.Detail, value.Kind);
        }

        _texts.Add(value.Text);
        return new SnapshotCell(original.Texts.Length + _texts.Count - 1, stamp, 0, value.Kind);
    }

    /// <summary>Applies the edits to one column. <paramref name="before"/> is null for a new column.</summary>
    private T[] Splice<T>(T[]? before, List<RowEdit> edits, int rows, Func<RowEdit, T> valueOf)
    {
        var after = new T[rows];
        var (from, to) = (0, 0);
        void CopyUpTo(int row)
        {
            before?.AsSpan(from..row).CopyTo(after.AsSpan(to));
            (from, to) = (row, to + row - from);
        }

        foreach (var edit in edits)
        {
            CopyUpTo(edit.Row);
            from += edit.Exists ? 1 : 0;
            if (edit.Cells is not null)
            {
                after[to++] = valueOf(edit);
            }
        }

        CopyUpTo(original.Keys.Length);
        return after;
    }

    /// <param name="Key">The row's key.</param>
    /// <param name="Row">The row's index in the snapshot, or the index to insert it at.</param>
    /// <param name="Exists">Whether the snapshot has the row.</param>
    /// <param name="Cells">The new cells. Null if the row is destroyed.</param>
    private readonly record struct RowEdit(string Key, int Row, bool Exists, SnapshotCell[]? Cells);
}
