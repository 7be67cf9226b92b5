using Plotwire.Data;

namespace Plotwire.Datasets.Snapshots;

/// <summary>Gives a column the type that all of its present values fit: numbers, times, or else text.</summary>
internal static class SnapshotTyping
{
    /// <param name="snapshot">Where the cells are from.</param>
    /// <param name="cells">The column.</param>
    /// <param name="name">What to call it.</param>
    /// <param name="isIdentifier">Whether every digit matters more than being a number does.</param>
    public static Column ToColumn(this Snapshot snapshot, SnapshotCell[] cells, string name, bool isIdentifier)
    {
        var (hasNumbers, hasOffsets, finest) = (false, false, FieldValueKind.Null);
        foreach (var cell in cells)
        {
            switch (cell.Kind)
            {
                // A form that was left empty sends "", whatever the column holds.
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
        Array.ConvertAll(cells, cell => cell.HasText ? snapshot.Texts[cell.Bits] : snapshot.ValueOf(cell).Spell()));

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
