using System.Globalization;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace Plotwire.Data;

/// <summary>Reads a Parquet file from any program.</summary>
internal static class ParquetFile
{
    public static Table Read(CorruptFileGuardStream bytes, ReadContext context)
    {
        context.Report = context.Report with { Format = "parquet" };
        return TableBuilder.FromFile(ReadAsync(bytes, context).GetAwaiter().GetResult(), context);
    }

    private static async Task<CellGrid> ReadAsync(CorruptFileGuardStream bytes, ReadContext context)
    {
        await using var reader = await ParquetFooter.OpenAsync(bytes, context.CancellationToken);
        var zones = PandasZones(reader);
        var integers = new Dictionary<SchemaElement, ParquetIntegerConverter>();
        foreach (var element in reader.Metadata!.Schema.Where(ParquetIntegerConverter.IsInteger))
        {
            integers[element] =
                ParquetIntegerConverter.DetachLogicalType(element, zones.GetValueOrDefault(element.Name));
        }

        var (repeated, halves) = SimplifySchema(reader.Metadata.Schema);
        var lists = reader.Schema.DataFields.Where(field => repeated.Contains(field.SchemaElement!)).ToList();
        foreach (var name in lists.Select(field => field.Path.FirstPart).Distinct())
        {
            context.Log.Warn($"Left out column '{name}', which holds lists.");
        }

        var fields = reader.Schema.DataFields.Where(field => !repeated.Contains(field.SchemaElement!)).ToList();
        CheckLimits(reader, fields.Count, context.Options);

        var columns = new List<(string Name, CellColumn Cells)>();
        Exception? firstFailure = null;
        foreach (var field in fields)
        {
            var values = new ParquetValues(field, integers.GetValueOrDefault(field.SchemaElement!), context)
            {
                IsFloat16 = halves.Contains(field.SchemaElement!),
            };
            try
            {
                columns.Add((NameOf(field), await values.ReadAsync(reader, bytes)));
            }
            catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException
                or TableException { Code: "limit_exceeded" }))
            {
                firstFailure ??= error;
                context.Log.Warn(
                    $"Left out column '{NameOf(field)}', which is damaged or in an encoding that is not read.");
            }
        }

        if (columns.Count == 0 && (firstFailure is not null || lists.Count > 0))
        {
            throw TableException.InvalidData(
                firstFailure is null
                    ? "Every column of the parquet file holds lists, which are not read."
                    : "The parquet file is damaged, or every column of it is in an encoding that is not read.",
                cause: firstFailure);
        }

        var grid = new CellGrid(context.Options)
        {
            Names = [.. columns.Select(column => column.Name)],
            HasNulls = true,
        };
        columns.ForEach(column => grid.Add(column.Cells));
        for (var rows = reader.Metadata.RowGroups.Sum(group => group.NumRows); grid.RowCount < rows;)
        {
            grid.EndRow(grid.RowCount + 1);
        }

        return grid;
    }

    private static string NameOf(DataField field) => string.Join('.', field.Path.ToList());

    /// <summary>
    /// Turns lists and maps into plain groups, and 16-bit floats into plain bytes, because Parquet.Net rejects the
    /// whole file if it does not know one type.
    /// </summary>
    /// <returns>The elements inside a list or a map, and the elements that are 16-bit floats.</returns>
    private static (HashSet<SchemaElement> Repeated, HashSet<SchemaElement> Halves) SimplifySchema(
        List<SchemaElement> schema)
    {
        HashSet<SchemaElement> repeated = [], halves = [];
        var pendingInList = 0L;
        foreach (var element in schema.Skip(1))
        {
            if (pendingInList > 0 || element.RepetitionType == FieldRepetitionType.REPEATED)
            {
                pendingInList = Math.Max(0, pendingInList - 1) + (element.NumChildren ?? 0);
                element.RepetitionType = FieldRepetitionType.OPTIONAL;
                repeated.Add(element);
            }

            if (element.NumChildren > 0 || (element.LogicalType?.FLOAT16 is not null && halves.Add(element)))
            {
                (element.LogicalType, element.ConvertedType) = (null, null);
            }
        }

        return (repeated, halves);
    }

    /// <summary>Checks the sizes in the footer, to reject an oversized file before decompressing it.</summary>
    private static void CheckLimits(ParquetReader reader, int columns, ReadOptions limits)
    {
        var groups = reader.Metadata!.RowGroups;
        var chunks = groups.SelectMany(group => group.Columns.Select(chunk => (group.NumRows, Sizes: chunk.MetaData!)))
            .ToList();
        if (chunks.Exists(chunk => chunk.NumRows < 0 || chunk.Sizes.TotalUncompressedSize < 0))
        {
            throw TableException.InvalidData("The parquet file is damaged: it states a negative size.");
        }

        limits.CheckShape(groups.Sum(group => group.NumRows), columns);
        limits.CheckCells(chunks.Sum(chunk => chunk.Sizes.NumValues));
        limits.CheckBytes(chunks.Sum(chunk => chunk.Sizes.TotalUncompressedSize));
    }

    /// <summary>Parquet stores instants in UTC, and pandas adds each column's zone to the metadata.</summary>
    private static Dictionary<string, TimeZoneInfo> PandasZones(ParquetReader reader)
    {
        var zones = new Dictionary<string, TimeZoneInfo>();
        if (!reader.CustomMetadata.TryGetValue("pandas", out var json)
            || !JsonElement.Parse(json).TryGetProperty("columns", out var columns))
        {
            return zones;
        }

        foreach (var column in columns.EnumerateArray())
        {
            if (column.TryGetProperty("field_name", out var name) && column.TryGetProperty("metadata", out var notes)
                && notes.ValueKind == JsonValueKind.Object && notes.TryGetProperty("timezone", out var zone)
                && FindZone(zone.ToString()) is { } found)
            {
                zones[name.ToString()] = found;
            }
        }

        return zones;
    }

    private static TimeZoneInfo? FindZone(string id) =>
        id is ['+' or '-', ..] && TimeSpan.TryParse(id.TrimStart('+'), CultureInfo.InvariantCulture, out var offset)
            ? TimeZoneInfo.CreateCustomTimeZone(id, offset, id, id)
            : id != "UTC" && TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) ? zone : null;
}
