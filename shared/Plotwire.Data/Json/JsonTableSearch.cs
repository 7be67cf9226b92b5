namespace Plotwire.Data;

/// <summary>Finds the largest table in a JSON document, wherever an API has wrapped it.</summary>
internal static class JsonTableSearch
{
    /// <summary>The maximum items in a wrapper. A larger container holds rows, and is not searched.</summary>
    public const int MaxWrapperItems = 50;

    public static CellGrid? Read(JsonElement root, ReadContext context)
    {
        var places = Walk(root, null, "", context.Options.JsonPath).ToList();
        var tables =
            places.Select(place =>
                (place.Path, place.Value, Table: JsonShapes.Recognise(place.Value, place.Parent, context)))
            .Where(found => found.Table is not null)
            .Select(found => new FoundTable(found.Path, found.Value, found.Table!.Cells, found.Table.Read))
            .ToList();
        if (context.Options.JsonPath is { } wanted)
        {
            var named = tables.FindAll(table => table.Path == wanted);
            named = named.Count > 0 ? named : tables.FindAll(table => IsWithin(table.Path, wanted));
            tables = named.Count > 0
                ? named
                : throw TableException.InvalidOption($"The document has no table at '{wanted}'.", "json_path");
        }

        if (tables.Count == 0)
        {
            // An empty API response is a table without rows. Report it as an error, not as a text file.
            return places.Exists(
                place => place.Value.ValueKind == JsonValueKind.Array && place.Value.GetArrayLength() == 0)
                ? throw context.NoUsableRows()
                : null;
        }

        var (best, rival) = Choose(tables);
        if (rival is not null)
        {
            var place = best.Path.Length > 0 ? $"'{best.Path}'" : "the top";
            context.Log.Warn($"Read the rows at {place}. Set json_path to read others, such as '{rival.Path}'.");
        }
        else if (tables.Exists(outer => IsInside(best, outer) && MayBeRecords(outer)))
        {
            context.Log.Warn($"Read the list at '{best.Path}' as the table, and left out the records around it.");
        }
        else if (MayBeOneRecord(root))
        {
            context.Log.Warn("Read the document's one list as the table, and left out the values beside it.");
        }

        context.Report = context.Report with { JsonPath = best.Path.Length > 0 ? ReadLog.Shorten(best.Path) : null };
        return best.Read();
    }

    /// <summary>Returns the table to read, and another table that the user may have meant.</summary>
    private static (FoundTable Best, FoundTable? Rival) Choose(List<FoundTable> tables)
    {
        var largest = Largest(tables);
        var records = tables.Find(outer => IsInside(largest, outer) && JsonWrapperDetector.AreAlike(outer.Value));
        if (records is null)
        {
            return (largest, tables.Find(table => table.Cells * 4 >= largest.Cells && AreDisjoint(table, largest)));
        }

        // A list inside one of several records is a detail of that row, unless each record only labels one series.
        var series = tables.FindAll(table => IsInside(table, records) && table.Cells > records.Cells);
        var holders = series.DistinctBy(table => table.Path[records.Path.Length..].TrimStart('.').Split('.')[0]);
        if (JsonWrapperDetector.AreOnlyLabelled(records.Value)
            && holders.Count() == JsonWrapperDetector.ItemsOf(records.Value).Count)
        {
            return (largest, series.Find(table => AreDisjoint(table, largest)));
        }

        return (records, series.Count > 0 ? largest : null);
    }

    /// <summary>One top-level object, or several different objects, may be records or wrappers.</summary>
    private static bool MayBeRecords(FoundTable outer) =>
        outer.Value.ValueKind == JsonValueKind.Array
        && JsonWrapperDetector.ItemsOf(outer.Value) is var items
        && (items.Count > 1 || outer.Path.Length == 0)
        && items.TrueForAll(item => item.ValueKind == JsonValueKind.Object);

    /// <summary>
    /// A list of plain values among other plain values may be one field of a record, such as its tags.
    /// </summary>
    private static bool MayBeOneRecord(JsonElement root) =>
        root.ValueKind == JsonValueKind.Object
        && root.GetPropertyCount() > 1
        && root.EnumerateObject().Select(member => member.Value).Where(JsonCells.IsNested).ToList()
            is [{ ValueKind: JsonValueKind.Array } list]
        && !list.EnumerateArray().Any(JsonCells.IsNested);

    /// <summary>On a tie, takes the first table, by its innermost path.</summary>
    private static FoundTable Largest(List<FoundTable> tables)
    {
        var first = tables.MaxBy(table => table.Cells)!;
        return tables.FindLast(table => table.Cells == first.Cells && IsWithin(table.Path, first.Path))!;
    }

    private static bool IsInside(FoundTable inner, FoundTable outer) =>
        inner.Path != outer.Path && IsWithin(inner.Path, outer.Path);

    private static bool AreDisjoint(FoundTable one, FoundTable other) =>
        !IsWithin(one.Path, other.Path) && !IsWithin(other.Path, one.Path);

    private static bool IsWithin(string path, string outer) =>
        outer.Length == 0 || path == outer || path.StartsWith(outer + ".", StringComparison.Ordinal);

    private static IEnumerable<(string Path, JsonElement Value, JsonElement? Parent)> Walk(
        JsonElement value, JsonElement? parent, string path, string? wanted)
    {
        const int MaxNodes = 10_000;
        var children = value.ValueKind == JsonValueKind.Object
            ? value.EnumerateObject().Select(member => (member.Name, member.Value))
            : value.EnumerateArray().Select((item, index) => (Name: $"{index}", Value: item));
        var isWrapper = value.ValueKind == JsonValueKind.Object || value.GetArrayLength() <= MaxWrapperItems;
        return children
            .Where(child => JsonCells.IsNested(child.Value))
            .Select(child => (Path: path.Length == 0 ? child.Name : $"{path}.{child.Name}", child.Value))
            .Where((child, nth) =>
                (isWrapper && nth < MaxWrapperItems) || (wanted is not null && IsWithin(wanted, child.Path)))
            .SelectMany(child => Walk(child.Value, value, child.Path, wanted))
            .Prepend((path, value, parent))
            .Take(MaxNodes);
    }

    private sealed record FoundTable(string Path, JsonElement Value, long Cells, Func<CellGrid> Read);
}
