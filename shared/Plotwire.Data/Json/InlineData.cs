namespace Plotwire.Data;

/// <summary>Reads a job's inline data. Programs write this data, so a wrong shape is an error, not repaired.</summary>
internal static class InlineData
{
    public static ReadResult Read(JsonElement data, ReadOptions options)
    {
        var context = new ReadContext(options, CancellationToken.None);
        context.Report = context.Report with { Format = "json" };
        var cells = new JsonCells(options);
        try
        {
            switch (data.ValueKind)
            {
                case JsonValueKind.Object:
                    AddColumns(data, cells, options);
                    break;
                case JsonValueKind.Array:
                    AddRows(data, cells, options);
                    break;
                default:
                    throw TableException.InvalidData(
                        "The data must be an object of columns or an array of row objects.");
            }
        }
        catch (InvalidOperationException error)
        {
            throw TableException.InvalidData("The data has a string that is not valid Unicode.", cause: error);
        }

        var table = TableBuilder.FromJob(cells.Grid, context);
        return new ReadResult(table, context.Log.AddTo(context.Report));
    }

    private static void AddColumns(JsonElement data, JsonCells cells, ReadOptions limits)
    {
        var names = new List<string>();
        foreach (var column in data.EnumerateObject())
        {
            var name = column.Name;
            if (column.Value.ValueKind != JsonValueKind.Array)
            {
                throw TableException.InvalidData($"Column '{name}' must be an array of values.", name);
            }

            var length = column.Value.GetArrayLength();
            if (names.Count > 0 && length != cells.Grid.RowCount)
            {
                throw TableException.InvalidData(
                    $"Column '{name}' has {ReadLog.Count(length, "value")}, "
                    + $"but '{names[0]}' has {cells.Grid.RowCount:N0}.",
                    name);
            }

            if (names.Contains(name))
            {
                throw TableException.InvalidData($"Column '{name}' is given twice.", name);
            }

            names.Add(name);
            limits.CheckShape(length, names.Count, name);
            var row = 0;
            foreach (var value in column.Value.EnumerateArray())
            {
                ThrowIfNested(value, column, ++row);
            }

            cells.SetColumn(name, column.Value);
        }

        if (names.Count > 0 && cells.Grid.RowCount == 0)
        {
            throw TableException.NoUsableRows($"Column '{names[0]}' has no values.", names[0]);
        }
    }

    private static void AddRows(JsonElement data, JsonCells cells, ReadOptions limits)
    {
        limits.CheckShape(data.GetArrayLength(), 1);
        foreach (var record in data.EnumerateArray())
        {
            var row = cells.Grid.RowCount + 1;
            if (record.ValueKind != JsonValueKind.Object)
            {
                throw TableException.InvalidData($"Row {row} must be an object, such as {{\"x\": 1, \"y\": 2}}.");
            }

            var nth = 0;
            foreach (var member in record.EnumerateObject())
            {
                ThrowIfNested(member.Value, member, row);
                JsonCells.Set(cells.Column(member, nth++), row - 1, member.Value);
            }

            cells.Grid.EndRow(row);
        }
    }

    private static void ThrowIfNested(JsonElement value, JsonProperty column, int row)
    {
        if (JsonCells.IsNested(value))
        {
            throw TableException.InvalidData(
                $"Column '{column.Name}' has a nested value in row {row}; it takes numbers, strings and nulls.",
                column.Name);
        }
    }
}
