using System.Runtime.InteropServices;

namespace Plotwire.Data;

/// <summary>
/// Rejects a price file whose times or closes are all unreadable. Otherwise the file would be read as a text table, and
/// could replace a valid dataset.
/// </summary>
internal static class UnreadablePriceFileCheck
{
    public static void ThrowIfUnreadable(Table table)
    {
        var named = table.Columns.ToLookup(column => PriceColumnNames.RoleOf(ColumnNameWords.Of(column.Name))?.Role);
        var isBars = named.Contains(PriceRole.Open) && named.Contains(PriceRole.High) && named.Contains(PriceRole.Low);
        var isSeries = !named.Contains(null)
            && PriceColumnNames.SuggestsPrices(table.Columns.Select(column => ColumnNameWords.Of(column.Name)));
        if (named.Contains(PriceRole.Time) && named.Contains(PriceRole.Close) && (isBars || isSeries))
        {
            ThrowIfUnreadable([.. named[PriceRole.Close]], "number");

            // A column named "day" may correctly hold labels such as Monday and Tuesday.
            ThrowIfUnreadable(
                [.. named[PriceRole.Time].Where(column => ColumnNameWords.Of(column.Name).Key != "day")], "date");
        }
    }

    private static void ThrowIfUnreadable(List<Column> columns, string expected)
    {
        if (columns.Count > 0 && columns.TrueForAll(column => column.IsBlank()))
        {
            var name = columns[0].Name;
            throw TableException.NoUsableRows($"No row has a {expected} in column '{name}'.", name);
        }

        if (columns is [TextColumn texts, ..] && columns.TrueForAll(column => column is TextColumn)
            && MemoryMarshal.ToEnumerable(texts.Values).FirstOrDefault(text => text is not null) is { } first
            && !IsTimeOfDay(first))
        {
            throw TableException.NoUsableRows(
                $"No row could be read: column '{texts.Name}' holds '{ReadLog.Shorten(first)}', "
                + $"which is not a {expected}. If this is not a price table, set columns to rename the column.",
                texts.Name);
        }
    }

    /// <summary>A time of day is valid: intraday bars may have no date, and shops also open and close.</summary>
    private static bool IsTimeOfDay(string text) =>
        TimeScanner.TryParse(text, out var time) && time.Shape == DateShape.None;
}
