namespace Plotwire.Data;

/// <summary>Merges a newer upload into a stored table.</summary>
public static class TableMerge
{
    /// <summary>
    /// Returns the rows of both tables, oldest first. A newer row replaces every older row with the same time and, if
    /// there is a symbol column, the same symbol. Columns are matched by price role or by name. If one table lacks a
    /// column, its rows get missing values there.
    /// </summary>
    /// <exception cref="TableException">The tables cannot be merged; its code is <c>cannot_merge</c>.</exception>
    public static Table ByTime(Table older, Table newer)
    {
        var (oldTime, newTime) = (TimeOf(older, "stored"), TimeOf(newer, "new"));
        var (oldSymbol, newSymbol) = (PriceFinder.FindSymbol(older), PriceFinder.FindSymbol(newer));
        if (newSymbol is null != oldSymbol is null && (oldSymbol ?? newSymbol) is { Values.Span: [var first, ..] all }
            && all.ContainsAnyExcept(first))
        {
            throw TableException.CannotMerge(
                "One table holds several symbols and the other has no symbol column.", (oldSymbol ?? newSymbol)!.Name);
        }

        var pairs = Pair(older, newer, (oldTime, newTime), (oldSymbol, newSymbol));
        var time = (TimeColumn)ColumnAppender.Of(oldTime, older.RowCount, newTime, newer.RowCount);
        var symbol = oldSymbol is null || newSymbol is null
            ? null
            : (TextColumn)ColumnAppender.Of(oldSymbol, older.RowCount, newSymbol, newer.RowCount);
        var rows = SurvivingRows(time, symbol, older.RowCount);
        return new Table(
            pairs.Select(
                pair => ColumnAppender.Of(pair.Old, older.RowCount, pair.New, newer.RowCount).Rearrange(rows)));
    }

    private static TimeColumn TimeOf(Table table, string side) =>
        PriceFinder.FindTime(table)
        ?? throw TableException.CannotMerge($"The {side} table has no column of dates or times to merge by.");

    private static List<(Column? Old, Column? New)> Pair(
        Table older, Table newer, (Column Old, Column New) times, (Column? Old, Column? New) symbols)
    {
        var (oldPrices, newPrices) = (PriceColumns.Find(older), PriceColumns.Find(newer));
        var partners = new Dictionary<Column, Column> { [times.Old] = times.New };
        var unmatched = newer.Columns.Where(column => column != times.New).ToList();
        Match((old, fresh) => old == symbols.Old && fresh == symbols.New);
        Match((old, fresh) => oldPrices?.RoleOf(old) is { } role && role == newPrices?.RoleOf(fresh));
        Match((old, fresh) => old.Name == fresh.Name);
        Match((old, fresh) => old.Name.Equals(fresh.Name, StringComparison.OrdinalIgnoreCase));
        if (partners.Keys.All(old => old == times.Old || old == symbols.Old) && unmatched.Count > 0)
        {
            throw TableException.CannotMerge(
                $"The tables share no column of values: the stored one has no '{unmatched[0].Name}'.",
                unmatched[0].Name);
        }

        return
        [
            .. older.Columns.Select(old => ((Column?)old, partners.GetValueOrDefault(old))),
            .. unmatched.Select(fresh => ((Column?)null, (Column?)fresh)),
        ];

        void Match(Func<Column, Column, bool> same)
        {
            foreach (var old in older.Columns.Where(old => !partners.ContainsKey(old)))
            {
                if (unmatched.Find(fresh => same(old, fresh)) is { } partner)
                {
                    partners[old] = partner;
                    unmatched.Remove(partner);
                }
            }
        }
    }

    /// <summary>The sorted indexes of the rows to keep. The older rows are numbered before the newer.</summary>
    private static int[] SurvivingRows(TimeColumn time, TextColumn? symbol, int olderCount)
    {
        var rows = Enumerable.Range(0, time.Length).ToArray();
        TimeOrder.Sort(rows, time);

        var kept = new List<int>(rows.Length);
        var replaced = new HashSet<string?>();
        for (int start = 0, end; start < rows.Length; start = end)
        {
            replaced.Clear();
            var instant = time.InstantAt(rows[start]);
            for (end = start; end < rows.Length && time.InstantAt(rows[end]) == instant; end++)
            {
                if (rows[end] >= olderCount && instant != TimeColumn.Missing)
                {
                    replaced.Add(symbol?.Values.Span[rows[end]]);
                }
            }

            foreach (var row in rows.AsSpan(start..end))
            {
                if (row >= olderCount || !replaced.Contains(symbol?.Values.Span[row]))
                {
                    kept.Add(row);
                }
            }
        }

        return [.. kept];
    }
}
