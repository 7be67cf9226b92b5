using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>Keeps the rows of a price file that have a time and a price, and sorts them oldest first.</summary>
internal static class PriceRows
{
    public static Table CleanAndSort(Table table, PriceColumns prices, BadRowCollector faults, ReadContext context)
    {
        var time = prices.Time!;
        var series = PriceFinder.Series(table);
        if (series.Count > 1)
        {
            context.Log.Warn(
                $"The table holds {series.Count} series of prices, and '{prices.Close.Name}' was taken for the close. "
                + "Set columns to choose another, as in "
                + $"columns=close={series.Find(close => close != prices.Close)!.Name}, with its open, high and low.");
        }

        Column[] quotes = [.. series, .. new[] { prices.Open, prices.High, prices.Low }.OfType<Column>()];
        var rows = GC.AllocateUninitializedArray<int>(table.RowCount);
        var (kept, withoutPrice) = FindBars(prices, quotes, faults, rows);
        if (kept == 0)
        {
            throw context.Log.BadRowCount > 0
                ? context.NoUsableRows()
                : TableException.NoUsableRows(
                    $"No row has a price in column '{prices.Close.Name}'.", prices.Close.Name);
        }

        if (withoutPrice > 0)
        {
            context.Log.Warn($"Left out {ReadLog.Count(withoutPrice, "row")} without any price.");
        }

        var order = rows.AsMemory(0, kept);
        var hasMoved = TimeOrder.Sort(order.Span, time);
        WarnOfRepeats(order.Span, prices, context.Log);
        return hasMoved || kept < table.RowCount
            ? new Table(table.Columns.Select(column => column.Rearrange(order.Span)))
            : table;
    }

    /// <summary>Converts the times to dates if all bars start at midnight, in any time zone.</summary>
    public static Table WithDailyDates(Table table) =>
        PriceColumns.Find(table)?.Time is { Kind: not TimeKind.Date, Length: > 1 } time && time.HoldsOnlyMidnights()
            ? new Table(table.Columns.Select(column => column == time ? time.AsDates() : column))
            : table;

    /// <summary>Puts the rows that have a time and a price at the start of <paramref name="rows"/>.</summary>
    [MethodImpl(HotPath.Loop)]
    private static (int Kept, int WithoutPrice) FindBars(
        PriceColumns prices, Column[] quotes, BadRowCollector faults, int[] rows)
    {
        var dropped = faults.Report(
            column => prices.RoleOf(column) <= PriceRole.Close, row => !IsWholeBar(prices, row));
        var closes = prices.Close.Values.Span;
        var ticks = prices.Time!.Ticks.Span;
        var (kept, withoutPrice) = (0, 0);
        for (var row = 0; row < rows.Length; row++)
        {
            if (dropped[row])
            {
                continue;
            }

            if (double.IsNaN(closes[row]) && LacksAll(quotes, row))
            {
                withoutPrice++;
            }
            else if (ticks[row] == TimeColumn.Missing)
            {
                faults.RejectMissing(row, prices.Time);
            }
            else
            {
                rows[kept++] = row;
            }
        }

        return (kept, withoutPrice);
    }

    /// <summary>Whether a row's four prices are consistent, so any missing fields come after them.</summary>
    private static bool IsWholeBar(PriceColumns prices, int row) =>
        prices is { Open: { } open, High: { } high, Low: { } low }
        && Math.Min(open.Values.Span[row], prices.Close.Values.Span[row]) >= low.Values.Span[row]
        && Math.Max(open.Values.Span[row], prices.Close.Values.Span[row]) <= high.Values.Span[row];

    private static bool LacksAll(Column[] columns, int row) =>
        Array.TrueForAll(columns, column => column.IsMissing(row));

    [MethodImpl(HotPath.Loop)]
    private static void WarnOfRepeats(ReadOnlySpan<int> rows, PriceColumns prices, ReadLog log)
    {
        var (time, repeats, first) = (prices.Time!, 0, 0);
        var symbols = prices.Symbol is null ? default : prices.Symbol.Values.Span;
        var previous = TimeColumn.Missing;
        for (var i = 0; i < rows.Length; i++)
        {
            var instant = time.InstantAt(rows[i]);
            if (instant == previous && (symbols.IsEmpty || symbols[rows[i]] == symbols[rows[i - 1]]))
            {
                first = repeats++ == 0 ? rows[i] : first;
            }

            previous = instant;
        }

        if (repeats > 0)
        {
            var when = ValueText.Time(time, first, stackalloc char[ValueText.MaxLength]);
            log.Warn($"Kept {ReadLog.Count(repeats, "row")} with the same time as the row before, first at {when}.");
        }
    }
}
