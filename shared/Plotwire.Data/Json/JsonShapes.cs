namespace Plotwire.Data;

/// <summary>A table found in a JSON value: its approximate size, and a function that reads it.</summary>
internal sealed record JsonTable(long Cells, Func<CellGrid> Read);

/// <summary>Recognises the ways in which a table can be written as JSON.</summary>
internal static class JsonShapes
{
    /// <summary>The rows added to a table's score when it has column names.</summary>
    private const int NamedRowsBonus = 10;

    public static JsonTable? Recognise(JsonElement value, JsonElement? parent, ReadContext context)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            return Rows(value, parent, context);
        }

        var keyed = KeyedRows(value, isRoot: parent is null, context);

        // Arrays inside keyed records are table columns only if they all have the same length.
        if (keyed is not null && JsonWrapperDetector.AreAlike(value)
            && Arrays(value, "").ToList() is var lists
            && (lists.Count < 2 || lists.DistinctBy(list => list.Values.GetArrayLength()).Count() > 1))
        {
            return keyed;
        }

        JsonTable?[] readings = [keyed, ParallelArrays(value, context)];
        return readings.MaxBy(table => table?.Cells);
    }

    /// <summary><c>[{"x": 1}, …]</c>, <c>[[1, 2], …]</c>, or at the top <c>[1, 2, …]</c>.</summary>
    private static JsonTable? Rows(JsonElement array, JsonElement? parent, ReadContext context)
    {
        var first = array.EnumerateArray().FirstOrDefault(item => item.ValueKind != JsonValueKind.Null);
        var width = first.ValueKind == JsonValueKind.Undefined ? 0 : Width(first);
        if (width == 0 || (!JsonCells.IsNested(first) && parent is not null))
        {
            return null;
        }

        // The bonus makes the rows win over the list that describes their columns, even if there are few rows.
        var names = first.ValueKind == JsonValueKind.Array ? SiblingNames(parent, first.GetArrayLength()) : null;
        var alike = array.EnumerateArray().Count(item => item.ValueKind == first.ValueKind);
        var size = (long)(alike + (names is null ? 0 : NamedRowsBonus)) * width;

        // A single object that contains arrays is a wrapper, however many other members it has.
        var isWrapper = alike == 1 && first.ValueKind == JsonValueKind.Object
            && first.EnumerateObject().Any(member => member.Value.ValueKind == JsonValueKind.Array);
        return new JsonTable(isWrapper ? 1 : size, () =>
        {
            var records = new JsonRecords(context);
            foreach (var (index, item) in array.EnumerateArray().Index())
            {
                records.Add(item, index + 1);
            }

            records.Grid.Names ??= names;
            AddIndex(records.Grid, parent, names);
            return records.Grid;
        });
    }

    /// <summary>Finds column names in a sibling array of strings, or of objects with a name.</summary>
    private static List<string>? SiblingNames(JsonElement? parent, int width)
    {
        if (parent is not { ValueKind: JsonValueKind.Object } owner)
        {
            return null;
        }

        return owner.EnumerateObject()
            .Where(member => member is { Name: not "index", Value.ValueKind: JsonValueKind.Array })
            .Where(member => member.Value.GetArrayLength() == width)
            .Select(member => member.Value.EnumerateArray().Select(NameOf).OfType<string>().ToList())
            .FirstOrDefault(names => names.Count == width);

        static string? NameOf(JsonElement item) =>
            item.ValueKind == JsonValueKind.String ? item.GetString()!.Trim()
            : item.ValueKind == JsonValueKind.Object && item.TryGetProperty("name", out var name) ? NameOf(name)
            : null;
    }

    /// <summary>pandas' "split" layout keeps the index in a third array.</summary>
    private static void AddIndex(CellGrid grid, JsonElement? parent, List<string>? names)
    {
        if (names is not null && parent!.Value.TryGetProperty("index", out var index)
            && index.ValueKind == JsonValueKind.Array && index.GetArrayLength() == grid.RowCount)
        {
            var column = grid.InsertFirstColumn();
            names.Insert(0, "");
            foreach (var (row, key) in index.EnumerateArray().Index())
            {
                JsonCells.Set(column, row, key);
            }
        }
    }

    /// <summary>
    /// <c>{"2024-01-02": {"x": 1}, …}</c>, <c>{"2024-01-02": 1, …}</c> or <c>{"x": {"0": 1, …}, …}</c>.
    /// </summary>
    private static JsonTable? KeyedRows(JsonElement owner, bool isRoot, ReadContext context)
    {
        var members = owner.EnumerateObject().Take(JsonTableSearch.MaxWrapperItems).ToList();
        var areRecords = members.Count > 0
            && members.TrueForAll(member => member.Value.ValueKind == JsonValueKind.Object);
        var areAlike = areRecords
            && members.Select(member => Keys(member.Value).Order().FirstOrDefault()).Distinct().Count() == 1;
        var isIndexed = members.Count > 0 && members.TrueForAll(member => IsIndex(member.Name));
        var isTransposed = areAlike && !isIndexed && Keys(members[0].Value).All(IsIndex);
        var isTally = isRoot && members.TrueForAll(member => member.Value.ValueKind == JsonValueKind.Number);
        if (!(isIndexed || isTransposed || ((areAlike || isTally) && members.Count > 1)))
        {
            return null;
        }

        // Members that are tables themselves, such as one table for each ticker, are found separately.
        var width = members[0].Value.ValueKind == JsonValueKind.Object
            ? members[0].Value.EnumerateObject().Count(member => !JsonCells.IsNested(member.Value))
            : Width(members[0].Value);
        var size = isTransposed
            ? ((owner.GetPropertyCount() + 1L) * width) + 1
            : owner.GetPropertyCount() * (width + 1L);
        return width == 0 && !isIndexed ? null : new JsonTable(size, () =>
        {
            var cells = new JsonCells(context.Options);
            Action<JsonElement, JsonCells> add = isTransposed ? AddKeyedColumns : AddKeyedRows;
            add(owner, cells);
            return cells.Grid;
        });
    }

    private static void AddKeyedRows(JsonElement owner, JsonCells cells)
    {
        foreach (var member in owner.EnumerateObject())
        {
            var row = cells.Grid.RowCount;
            cells.Column("").Set(row, member.Name);
            if (member.Value.ValueKind == JsonValueKind.Object)
            {
                cells.SetMembers(member.Value);
            }
            else
            {
                JsonCells.Set(cells.Column("value"), row, member.Value);
            }

            cells.Grid.EndRow(row + 1);
        }
    }

    private static void AddKeyedColumns(JsonElement owner, JsonCells cells)
    {
        var keys = cells.Column("");
        var rows = new Dictionary<string, int>();
        foreach (var member in owner.EnumerateObject().Where(member => member.Value.ValueKind == JsonValueKind.Object))
        {
            var column = cells.Column(member.Name);
            foreach (var cell in member.Value.EnumerateObject())
            {
                if (rows.TryAdd(cell.Name, rows.Count))
                {
                    keys.Set(cells.Grid.RowCount, cell.Name);
                    cells.Grid.EndRow(rows.Count);
                }

                JsonCells.Set(column, rows[cell.Name], cell.Value);
            }
        }
    }

    /// <summary><c>{"x": [1, 2], "y": [3, 4]}</c>, where the arrays may lie at several depths.</summary>
    private static JsonTable? ParallelArrays(JsonElement owner, ReadContext context)
    {
        var arrays = Arrays(owner, "").ToList();
        var columns = arrays.GroupBy(array => array.Values.GetArrayLength())
            .MaxBy(group => (long)group.Key * group.Count())?.ToList();

        // A single list of words among other settings is not a table.
        var isWordList = columns is [var only] && only.Values[0].ValueKind != JsonValueKind.Number;
        if (columns is null || (isWordList && owner.GetPropertyCount() > 1))
        {
            return null;
        }

        var rows = columns[0].Values.GetArrayLength();
        return new JsonTable((long)rows * columns.Count, () =>
        {
            var cells = new JsonCells(context.Options);
            foreach (var (path, name, values) in columns)
            {
                cells.SetColumn(columns.Count(other => other.Name == name) > 1 ? path : name, values);
            }

            foreach (var odd in arrays.Where(array => array.Path == array.Name).Except(columns))
            {
                context.Log.Warn(
                    $"Left out '{odd.Name}', which has {odd.Values.GetArrayLength():N0} values and not {rows:N0}.");
            }

            return cells.Grid;
        });
    }

    /// <summary>Finds arrays of plain values, searching inside objects and one-item arrays.</summary>
    private static IEnumerable<(string Path, string Name, JsonElement Values)> Arrays(
        JsonElement owner, string prefix) =>
        owner.EnumerateObject().SelectMany(member => member.Value switch
        {
            { ValueKind: JsonValueKind.Object } inner
                when owner.GetPropertyCount() <= JsonTableSearch.MaxWrapperItems =>
                Arrays(inner, $"{prefix}{member.Name}."),
            { ValueKind: JsonValueKind.Array } array when array.GetArrayLength() > 0 => array[0].ValueKind switch
            {
                JsonValueKind.Object when array.GetArrayLength() == 1 => Arrays(array[0], $"{prefix}{member.Name}."),
                JsonValueKind.Object or JsonValueKind.Array => [],
                _ => [(prefix + member.Name, member.Name, array)],
            },
            _ => [],
        });

    /// <summary>The number of plain values in a row.</summary>
    private static int Width(JsonElement row) => row.ValueKind switch
    {
        JsonValueKind.Object => row.EnumerateObject().Sum(member =>
            member.Value.ValueKind == JsonValueKind.Object
                ? Math.Min(Width(member.Value), JsonTableSearch.MaxWrapperItems)
                : 1),
        JsonValueKind.Array => row.EnumerateArray().Count(item => !JsonCells.IsNested(item)),
        _ => 1,
    };

    public static IEnumerable<string> Keys(JsonElement record) =>
        record.EnumerateObject().Take(JsonTableSearch.MaxWrapperItems).Select(member => member.Name);

    private static bool IsIndex(string key) => PlainDecimal.Pack(key).IsNumber || TimeScanner.TryParse(key, out _);
}
