namespace Plotwire.Data;

/// <summary>Finds where the data ends and totals, sources and disclaimers begin.</summary>
internal static class FooterSearch
{
    private const int RowsToSearch = 100;

    private static readonly HashSet<string> Totals =
    [
        .. ("total totals grandtotal subtotal sum average mean summe gesamt gesamtsumme gesamtergebnis insgesamt "
            + "durchschnitt totalgeneral somme moyenne suma promedio totalgeral soma totale 合计 总计 合計 総計 總計 平均 합계")
            .Split(' '),
    ];

    /// <summary>Returns the index after the last data row.</summary>
    public static int FindEnd(CellGrid grid, RowShapes shapes, int firstData, int limit, ReadLog log)
    {
        var end = limit;
        var floor = Math.Max(firstData + 1, end - RowsToSearch);
        for (var row = end - 1; row >= floor; row--)
        {
            var shape = shapes.Of(row);
            var isLoneWord = shape is { Filled: 1, IsData: false } && shapes.Width > 1;
            if (IsFooter(grid, shapes, row, shape) || (isLoneWord && end < limit && shapes.KeyColumn >= 0))
            {
                end = row;
            }
            else if (!isLoneWord)
            {
                // A single word is a footer only next to another footer row, so the search continues past it.
                break;
            }
        }

        if (end < limit)
        {
            log.Warn($"Left out {ReadLog.Count(limit - end, "row")} below the data, "
                + $"from line {grid.LineOf(end)}: '{ReadLog.Shorten(grid.RowText(end))}'.");
        }

        return end;
    }

    private static bool IsFooter(CellGrid grid, RowShapes shapes, int row, RowShape shape)
    {
        var first = grid.TextsOf(row).First(text => text.Length > 0);
        if (shapes.IsDividerLine(row) || first.StartsWith("```", StringComparison.Ordinal))
        {
            return true;
        }

        if (shape.HasTime || shapes.Width == 1)
        {
            return false;
        }

        if (shapes.KeyColumn >= 0 && Totals.Contains(ColumnNameWords.Of(first).Key))
        {
            return true;
        }

        var isSparse = shapes.IsSparse(shape);
        var isNote = first.Contains(':') || first.Count(' ') >= 4 || first[0] is '*' or '#' or '(' or '©' or '注';
        if (shape.Matches > 0)
        {
            // A number in a note may be in a number column, but the note has no date in the date column.
            return shapes.HoldsTimes(0) && shape.Mismatches > 0 && !first.Any(char.IsDigit) && (isSparse || isNote);
        }

        var standsApart = shape.Mismatches > 0 || grid.StartsBlock(row) || grid.FieldsOf(row) < shapes.Fields;
        return (isSparse && standsApart) || (isNote && (shape.Filled == 1 || shape.Mismatches > 1));
    }
}
