namespace Plotwire.Data;

/// <summary>Finds a second table below the first, so that its rows are not read under the wrong names.</summary>
internal static class NextTableSearch
{
    private const int MaxTitleRows = 2;
    private const int BlocksToTry = 1_000;

    /// <summary>Returns the end of the first table, if blank lines and a different header follow it.</summary>
    public static int? FindEnd(CellGrid grid, RowShapes shapes, int header, int firstData, ReadLog log)
    {
        // A page may repeat any row of the header, and a joined file may have the same names in another order.
        var known = Enumerable.Range(0, firstData).TakeLast(firstData - header + MaxTitleRows)
            .Select(row => grid.TextsOf(row).ToHashSet())
            .ToList();
        foreach (var block in grid.BlockStarts().Where(row => row > firstData).Take(BlocksToTry))
        {
            var row = Enumerable.Range(block, Math.Min(MaxTitleRows + 1, grid.RowCount - 1 - block))
                .FirstOrDefault(row => shapes.Of(row).Filled > 1, -1);
            if (row >= 0 && IsHeader(grid, shapes, row) && !known.Exists(names => names.SetEquals(grid.TextsOf(row))))
            {
                log.Warn($"Left out another table, from line {grid.LineOf(row)}: "
                    + $"'{ReadLog.Shorten(grid.RowText(row))}'. Set header={grid.LineOf(row)} to read it.");
                return block;
            }
        }

        return null;
    }

    /// <summary>Whether a row has different words in the value columns, and values directly below.</summary>
    private static bool IsHeader(CellGrid grid, RowShapes shapes, int row) =>
        shapes.Of(row) is { Matches: 0, Mismatches: > 0 }
        && !grid.StartsBlock(row + 1)
        && shapes.Of(row + 1).Matches > 0
        && grid.TextsOf(row).Where(text => text.Length > 0).ToList() is var names
        && names.Distinct().Count() == names.Count
        && names.TrueForAll(name => char.IsLetter(name[0]));
}
