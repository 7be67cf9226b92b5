using Plotwire.Data;

namespace Plotwire.Datasets.Snapshots;

/// <summary>Gives a column the type that all of its present values fit: numbers, times, or else text.</summary>
internal static class SnapshotTyping
{
    /// <param name="snapshot">The snapshot that has the cells.</param>
    /// <param name="cells">The column.</param>
    /// <param name="name">The column's name.</param>
    /// <param name="isIdentifier">Whether to use text when a double would lose digits.</param>
    public static Column ToColumn(this Snapshot snapshot, SnapshotCell[] cells, string name, bool isIdentifier)
    {
        var (hasNumbers, hasOffsets, finest) = (false, false, FieldValueKind.Null);
        foreach (var cell in cells)
        {
            switch (cell.Kind)
            {
                // An empty form field sends "", whatever the column's type is.
                case FieldValueKind.Text when snapshot.Texts[cell.Bits].Length > 0:
                case FieldValueKind.LongNumber when isIdentifier:
                    return AsText(snapshot, cells, name);
                case FieldValueKind.Number or FieldValueKind.LongNumber:
                    hasNumbers = true;
                    break;
                case >= FieldValueKind.Date:
                    finest = cell.Kind > finest ? cell.Kind : finest;
                    hasOffsets |= cell.Detail != 0;
                    break;
            }
        }

        return finest switch
        {
            FieldValueKind.Null => AsNumbers(snapshot, cells, name),
            _ when hasNumbers => AsText(snapshot, cells, name),
            FieldValueKind.Date => AsTimes(cells, name, TimeKind.Date),
            FieldValueKind.LocalTime => AsTimes(cells, name, TimeKind.Local),
            _ => AsTimes(cells, name, hasOffsets ? TimeKind.Offset : TimeKind.Utc),
        };
    }

    private static TextColumn AsText(Snapshot snapshot, SnapshotCell[] cells, string name) => new(
        name,
        Array.ConvertAll(cells, cell => cell.HasText ? snapshot.Texts[cell.Bits] : snapshot.ValueOf(cell).ToText()));

    private static NumberColumn AsNumbers(Snapshot snapshot, SnapshotCell[] cells, string name) => new(
        name,
        Array.ConvertAll(cells, cell => cell.Kind switch
        {
            FieldValueKind.Number => BitConverter.Int64BitsToDouble(cell.Bits),
            FieldValueKind.LongNumber => snapshot.ValueOf(cell).Number,
            _ => double.NaN,
        }));

    private static TimeColumn AsTimes(SnapshotCell[] cells, string name, TimeKind kind) => new(
        name,
        Array.ConvertAll(cells, cell => cell.Kind >= FieldValueKind.Date ? cell.Bits : TimeColumn.Missing),
        kind,
        kind == TimeKind.Offset ? Array.ConvertAll(cells, cell => cell.Detail) : default);
}
