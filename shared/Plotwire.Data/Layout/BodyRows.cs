using System.Collections;
using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>Removes the rows between the header and the footer that are not table data.</summary>
internal sealed class BodyRows(CellGrid grid, RowShapes shapes, int start, int end, ReadLog log)
{
    private readonly BitArray dropped = new(grid.RowCount);

    /// <summary>Concatenated files and paged reports repeat their header, with the names in any order.</summary>
    [MethodImpl(HotPath.Loop)]
    public void DropRepeatedHeaders(int? header)
    {
        if (header is not { } headerRow)
        {
            return;
        }

        var names = grid.TextsOf(headerRow);
        var key = Array.FindIndex(names, Math.Max(0, shapes.KeyColumn), name => name.Length > 0);
        if (key < 0 || (shapes.KeyColumn < 0 && names.Length == 1))
        {
            return;
        }

        var column = grid.Columns[key];
        var known = new HashSet<string>(names).GetAlternateLookup<ReadOnlySpan<char>>();
        int[]? places = null;
        for (var row = start; row < end; row++)
        {
            if (column[row] is { Form: CellForm.Text } cell && known.Contains(column.TextOf(cell))
                && IndexesOf(names, grid.TextsOf(row)) is { } found)
            {
                dropped[row] = true;
                places = found.SequenceEqual(Enumerable.Range(0, found.Length)) ? null : found;
            }
            else if (places is not null)
            {
                Realign(row, places);
            }
        }
    }

    /// <summary>The rows to keep. A row with extra fields is dropped, as its values may have shifted.</summary>
    public (int[] Rows, List<(int Index, string Text)> ShortRows) SelectRows(int columns)
    {
        var shortRows = new List<int>();
        var overflows = grid.Separator is not null && grid.Columns.Count > columns;
        var suspects = overflows && shapes.Fields > columns
            ? Enumerable.Range(start, Math.Max(0, end - start))
            : grid.RowsWithOtherFieldCount(shapes.Fields, start, end);
        foreach (var row in suspects.Where(row => !dropped[row]))
        {
            if (overflows && Overflows(row, columns))
            {
                Reject(row, $"has {grid.FieldsOf(row)} fields where the table has {columns}");
            }
            else if (grid.FieldsOf(row) == 1 && shapes.Fields > 1 && shapes.KeyColumn >= 0 && !shapes.Of(row).IsData)
            {
                Reject(row, "is not a row of the table");
            }
            else if (grid.FieldsOf(row) < Math.Min(shapes.Fields, columns))
            {
                shortRows.Add(row);
            }
        }

        var all = Enumerable.Range(start, Math.Max(0, end - start));
        var rows = (dropped.HasAnySet() ? all.Where(row => !dropped[row]) : all).ToArray();

        // Some programs omit empty trailing fields. Assume so if short rows are frequent, or lack only text.
        var isCommon = shortRows.Count > 1 && shortRows.Count * 10 > rows.Length;
        var faulty = shortRows
            .Where(row => !(isCommon && (shapes.KeyColumn < 0 || grid.FieldsOf(row) * 2 > shapes.Fields)))
            .Where(row => !LacksOnlyText(row, columns))
            .Select((row, nth) => (Array.BinarySearch(rows, row), nth < ReadLog.MaxEntries ? grid.RowText(row) : ""));
        return (rows, [.. faulty]);
    }

    /// <summary>The index of each name in a row, or null if the row does not contain all the names.</summary>
    private static int[]? IndexesOf(string[] names, string[] row)
    {
        var places = new int[names.Length];
        var unclaimed = row.ToList<string?>();
        for (var index = 0; index < names.Length; index++)
        {
            places[index] = unclaimed.IndexOf(names[index]);
            if (places[index] < 0)
            {
                return null;
            }

            unclaimed[places[index]] = null;
        }

        return places;
    }

    private void Realign(int row, int[] places)
    {
        var texts = grid.TextsOf(row);
        for (var index = 0; index < places.Length; index++)
        {
            if (places[index] != index)
            {
                grid.Columns[index][row] = default;
                grid.Columns[index].Set(row, texts[places[index]]);
            }
        }
    }

    private bool LacksOnlyText(int row, int columns) =>
        !Enumerable.Range(0, columns).Skip(grid.FieldsOf(row)).Any(shapes.HoldsValues)
        && shapes.Of(row).Mismatches == 0;

    private bool Overflows(int row, int columns)
    {
        for (var column = columns; column < grid.Columns.Count; column++)
        {
            if (!grid.Columns[column][row].IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    private void Reject(int row, string reason)
    {
        dropped[row] = true;
        log.Reject(
            grid.LineOf(row),
            () => new BadRow(grid.LineOf(row), null, grid.RowText(row), $"{reason}; the row was left out"));
    }
}
