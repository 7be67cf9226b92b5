namespace Plotwire.Data;

/// <summary>Builds one name for each column from a header that may have several rows.</summary>
internal static class HeaderNames
{
    /// <summary>If more rows than this follow the names, they are notes and not part of the names.</summary>
    private const int MaxLowerRows = 2;

    public static List<string> Read(CellGrid grid, RowShapes shapes, int header, int firstData, ReadLog log)
    {
        var names = TextsOf(grid, header);
        names[0] = names[0].Length > 1 ? names[0].TrimStart('#').TrimStart() : names[0];
        var lowerRows = Enumerable.Range(header + 1, firstData - header - 1)
            .Where(row => !shapes.IsDividerLine(row)).ToList();
        if (lowerRows is [var first, ..])
        {
            log.Warn($"Read {ReadLog.Count(lowerRows.Count, "row")} below the column names as part of the header, "
                + $"from line {grid.LineOf(first)}: '{ReadLog.Shorten(grid.RowText(first))}'.");
        }

        var lower = lowerRows.Count > MaxLowerRows ? [] : lowerRows.ConvertAll(row => TextsOf(grid, row));
        var isJoinedAbove = !grid.StartsBlock(header) && grid.FieldsOf(header - 1) == grid.FieldsOf(header);
        var upper = isJoinedAbove && TextsOf(grid, header - 1) is var texts && !HasOnlyFirst(texts) ? texts : null;

        // Where names repeat, as with several tickers, the neighbouring row tells them apart.
        if (Repeats(names) && upper is not null)
        {
            names = Join(FillAcross(upper), names);
        }
        else if (lower is [var next, ..] && (Repeats(names) || HasGapsOver(names, next)))
        {
            names = Join(FillAcross(names), next);
        }

        foreach (var other in lower.Append(upper).OfType<List<string>>())
        {
            names = [.. names.Zip(other, (name, spare) => name.Length > 0 ? name : spare)];

            // A data frame writes the name of its index on a separate row.
            var namesIndex = HasOnlyFirst(other)
                || (shapes.HoldsTimes(0) && IsTimeName(other[0]) && !IsTimeName(names[0]));
            names[0] = namesIndex ? other[0] : names[0];
        }

        return names;
    }

    public static bool IsTimeName(string name) =>
        PriceColumnNames.RoleOf(ColumnNameWords.Of(name))?.Role == PriceRole.Time;

    /// <summary>A row's texts, with the line breaks of a wrapped header cell as spaces.</summary>
    private static List<string> TextsOf(CellGrid grid, int row) =>
    [
        .. grid.TextsOf(row)
            .Select(text => string.Join(' ', text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))),
    ];

    private static bool HasOnlyFirst(List<string> texts) => texts.Skip(1).All(text => text.Length == 0);

    private static bool Repeats(List<string> names) =>
        names.Where(name => name.Length > 0).CountBy(name => name).Any(count => count.Value > 1);

    private static bool HasGapsOver(List<string> upper, List<string> lower) =>
        upper.Zip(lower).Skip(1).Any(pair => pair is { First: "", Second.Length: > 0 });

    /// <summary>A merged cell has its text only in its first column.</summary>
    private static List<string> FillAcross(List<string> names)
    {
        var last = "";
        return names.ConvertAll(name => last = name.Length > 0 ? name : last);
    }

    private static List<string> Join(List<string> upper, List<string> lower) =>
        [.. upper.Zip(lower, (first, second) => IsTimeName(second) ? second : $"{first} {second}".Trim())];
}
