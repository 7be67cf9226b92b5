namespace Plotwire.Datasets.Snapshots;

/// <summary>Applies changes to a snapshot. Runs of unchanged rows are copied in bulk.</summary>
internal sealed class SnapshotMerge(Snapshot basis)
{
    private readonly List<ChangeVersion> _stamps = [];
    private readonly List<string> _texts = [];
    private readonly Dictionary<string, int> _places = [];
    private readonly List<(string Name, int Position)> _columns = [];
    private Dictionary<string, ChangeVersion>? _tombstones;

    private IReadOnlyDictionary<string, ChangeVersion> Tombstones => _tombstones ?? basis.Tombstones;

    public Snapshot Apply(IReadOnlyCollection<RowChange> changes)
    {
        foreach (var column in basis.Columns)
        {
            Note(column.Name, column.Position);
        }

        foreach (var change in changes)
        {
            Note(change);
        }

        var edits = changes.GroupBy(change => change.Key).OrderBy(row => row.Key, StringComparer.Ordinal)
            .Select(Settle)
            .ToList();
        var rows = basis.Keys.Length + edits.Sum(edit => (edit.Cells is null ? 0 : 1) - (edit.Exists ? 1 : 0));
        var columns = _columns.Select((column, place) => new SnapshotColumn(
            column.Name,
            column.Position,
            Splice(basis.Columns.ElementAtOrDefault(place)?.Cells, edits, rows, edit => edit.Cells![place])));
        return new Snapshot(
            Splice(basis.Keys, edits, rows, edit => edit.Key),
            [.. columns],
            [.. basis.Stamps, .. _stamps],
            [.. basis.Texts, .. _texts],
            Tombstones)
        {
            LastPublished = Math.Max(basis.LastPublished, changes.Max(change => change.Stamp.Published)),
        };
    }

    private void Note(RowChange change)
    {
        for (var position = 0; position < change.Fields.Count; position++)
        {
            Note(change.Fields[position].Name, position);
        }

        if (change.Stamp.Kind == RowChangeKind.Destroy
            && change.Stamp.IsAfter(Tombstones.GetValueOrDefault(change.Key)))
        {
            (_tombstones ??= new(basis.Tombstones))[change.Key] = change.Stamp;
        }
    }

    private void Note(string name, int position)
    {
        if (_places.TryAdd(name, _columns.Count))
        {
            _columns.Add((name, position));
        }
        else if (_columns[_places[name]].Position < position)
        {
            _columns[_places[name]] = (name, position);
        }
    }

    /// <summary>Computes one row. Values that are not newer than the row's tombstone are dropped.</summary>
    private RowEdit Settle(IGrouping<string, RowChange> changes)
    {
        var row = Array.BinarySearch(basis.Keys, changes.Key, StringComparer.Ordinal);
        var tombstone = Tombstones.GetValueOrDefault(changes.Key);
        var cells = new SnapshotCell[_columns.Count];
        for (var place = 0; row >= 0 && place < basis.Columns.Count; place++)
        {
            var cell = basis.Columns[place].Cells[row];
            cells[place] = StampOf(cell).IsAfter(tombstone) ? cell : default;
        }

        foreach (var change in changes.Where(change => change.Stamp.IsAfter(tombstone)))
        {
            _stamps.Add(change.Stamp);
            foreach (var (name, value) in change.Fields)
            {
                ref var cell = ref cells[_places[name]];
                if (change.Stamp == StampOf(cell)
                    ? value.IsAfter(ValueOf(cell))
                    : change.Stamp.IsAfter(StampOf(cell)))
                {
                    cell = CellOf(value, stamp: basis.Stamps.Length + _stamps.Count - 1);
                }
            }
        }

        var lives = Array.Exists(cells, cell => cell.Stamp > 0);
        return new RowEdit(changes.Key, row >= 0 ? row : ~row, Exists: row >= 0, lives ? cells : null);
    }

    private ChangeVersion StampOf(SnapshotCell cell) =>
        cell.Stamp < basis.Stamps.Length
            ? basis.Stamps[cell.Stamp]
            : _stamps[cell.Stamp - basis.Stamps.Length];

    private FieldValue ValueOf(SnapshotCell cell) => cell.HasText && cell.Bits >= basis.Texts.Length
        ? new FieldValue(cell.Kind, Text: _texts[(int)cell.Bits - basis.Texts.Length])
        : basis.ValueOf(cell);

    private SnapshotCell CellOf(FieldValue value, int stamp)
    {
        if (value.Text is null)
        {
            return new SnapshotCell(value.Bits, stamp, value.Detail, value.Kind);
        }

        _texts.Add(value.Text);
        return new SnapshotCell(basis.Texts.Length + _texts.Count - 1, stamp, 0, value.Kind);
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

        CopyUpTo(basis.Keys.Length);
        return after;
    }

    /// <param name="Key">The row's key.</param>
    /// <param name="Row">The row's index in the snapshot, or the index to insert it at.</param>
    /// <param name="Exists">Whether the snapshot has the row.</param>
    /// <param name="Cells">The new cells. Null if the row is destroyed.</param>
    private readonly record struct RowEdit(string Key, int Row, bool Exists, SnapshotCell[]? Cells);
}
