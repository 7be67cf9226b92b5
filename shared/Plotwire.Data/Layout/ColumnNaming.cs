namespace Plotwire.Data;

/// <summary>Gives every column a unique name, and drops unnamed columns that hold no real data.</summary>
internal static class ColumnNaming
{
    public static void Complete(List<RawColumn> columns, bool hasHeader, ReadContext context)
    {
        foreach (var column in columns.Where(column => IsPlaceholder(column.Name)))
        {
            column.Rename("");
        }

        // Apply the overrides first, because they refer to columns by their position in the file.
        var places = columns.Index().ToDictionary(pair => pair.Item, pair => pair.Index + 1);
        Override(columns, context.Options);
        columns.RemoveAll(column => column.Name.Length == 0 && column.Statistics.Total == 0);
        if (columns.Count == 0)
        {
            throw context.NoUsableRows();
        }

        if (!hasHeader)
        {
            NameByShape(columns, context.Log);
        }
        else if (columns[0].Name.Length == 0)
        {
            NameIndex(columns);
        }

        var names = new UniqueNames();
        foreach (var column in columns)
        {
            column.Rename(names.Claim(column.Name.Length > 0 ? column.Name : $"column_{places[column]}"));
        }
    }

    /// <summary>
    /// Applies the <c>columns</c> override, and checks that <c>text_columns</c> will find its columns.
    /// </summary>
    public static void Override(List<RawColumn> columns, ReadOptions options)
    {
        var renamings = options.Columns
            .Select((entry, place) => entry.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var old]
                ? (Name: name, Column: Find(columns, old, "columns"))
                : (Name: entry, Column: Find(columns, $"column_{place + 1}", "columns")))
            .Where(renaming => renaming.Name.Length > 0)
            .ToList();
        foreach (var (name, column) in renamings)
        {
            // Rename any other column whose name has the same price role, so that the override wins.
            var role = PriceColumnNames.RoleOf(ColumnNameWords.Of(name))?.Role;
            var rivals = columns.Except(renamings.Select(renaming => renaming.Column))
                .Where(other => role > PriceRole.Time && PriceColumnNames.RoleOf(other.Words)?.Role == role);
            foreach (var rival in rivals)
            {
                rival.Rename($"{rival.Name} (other)");
            }

            column.Rename(name);
        }

        foreach (var name in options.TextColumns)
        {
            Find(columns, name, "text_columns");
        }
    }

    private static RawColumn Find(List<RawColumn> columns, string name, string option) =>
        columns.Find(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? columns.Where((_, index) => name == $"column_{index + 1}").FirstOrDefault()
        ?? throw TableException.InvalidOption(
            $"The {option} override names '{name}', but the file has {ReadLog.Count(columns.Count, "column")}: "
            + $"{ReadLog.Shorten(string.Join(", ", columns.Select(column => column.Name)), 300)}.",
            option);

    /// <summary>What pandas writes for a column that had no name.</summary>
    private static bool IsPlaceholder(string name) =>
        name.StartsWith("Unnamed: ", StringComparison.Ordinal)
            || name.StartsWith("__index_level_", StringComparison.Ordinal);

    /// <summary>Data frames write their index first, without a name: times, labels or row numbers.</summary>
    private static void NameIndex(List<RawColumn> columns)
    {
        var index = columns[0];
        var hasOtherTimes = columns.Skip(1)
            .Any(column => PriceColumnNames.RoleOf(column.Words)?.Role == PriceRole.Time);
        var isPricesTime = !hasOtherTimes && index.RoughNumberAt(0) >= 10_000
            && PriceColumnNames.SuggestsPrices(columns.Select(column => column.Words));
        if (HoldsTimes(index) || isPricesTime)
        {
            index.Rename(hasOtherTimes ? "index" : "time");
        }
        else if (columns.Count > 1 && IsRowNumbers(index, hasOtherTimes))
        {
            columns.RemoveAt(0);
        }
        else
        {
            index.Rename("index");
        }
    }

    private static bool IsRowNumbers(RawColumn column, bool mayBeShuffled)
    {
        var first = column[0].Bits;
        return Enumerable.Range(0, column.Length).All(row =>
            column[row].Form == CellForm.Integer
                && (mayBeShuffled || (first is 0 or 1 && column[row].Bits == first + row)));
    }

    private static bool HoldsTimes(RawColumn column) =>
        column.Statistics.Times * 2 > column.Statistics.Total
        || (column.Statistics.Numbers * 2 > column.Statistics.Total && NumericTimeChoice.IsEpochIndex(column));

    private static void NameByShape(List<RawColumn> columns, ReadLog log)
    {
        var at = columns.FindIndex(column => PriceColumnNames.SuggestsTime(column.Words) || HoldsTimes(column));
        var isCertain = at >= 0;
        at = isCertain ? at : columns.FindIndex(column => column.RoughNumberAt(0) >= 10_000);
        if (at < 0 || columns[at].Name.Length > 0)
        {
            return;
        }

        var clock = columns.ElementAtOrDefault(at + 1) is { Name: "", Statistics: var statistics } next
            && (statistics.TimesOfDay * 2 > statistics.Total
                || (statistics.HasCodes && next.TextAt(0).Length is 4 or 6))
                ? next
                : null;
        var areBars = HeaderlessPrices.TryName(columns, clock is null ? at : at + 1);
        if (isCertain || areBars)
        {
            columns[at].Rename(clock is null ? "time" : "date");
            clock?.Rename("time");
        }

        if (areBars)
        {
            columns.Take(at).FirstOrDefault(column => column is { Name: "", Statistics.Words: > 0 })?.Rename("symbol");
            var names = columns.Select(column => column.Name).Where(name => name.Length > 0);
            log.Warn($"The file has no header. By their values, its columns were named {string.Join(", ", names)}; "
                + "set columns if that is wrong.");
        }
    }
}
