using Parquet;
using Parquet.Schema;

namespace Plotwire.Data;

/// <summary>Reads what <see cref="StoredTableWriter"/> wrote, with no inference.</summary>
internal sealed class StoredTableReader(ParquetReader reader, CancellationToken cancellationToken)
{
    private readonly int rowCount = checked((int)reader.RowGroups.Sum(group => group.RowCount));

    public static async Task<Table> ReadAsync(ParquetReader reader, CancellationToken cancellationToken)
    {
        if (!reader.CustomMetadata.TryGetValue(StoredLayout.MetadataKey, out var json))
        {
            throw TableException.InvalidData("The Parquet file is not a table that Plotwire stored.");
        }

        var source = new StoredTableReader(reader, cancellationToken);
        var columns = new List<Column>();
        foreach (var stored in StoredLayout.Parse(json).Columns)
        {
            columns.Add(await source.ReadColumnAsync(stored));
        }

        return new Table(columns);
    }

    private async Task<Column> ReadColumnAsync(StoredColumn stored)
    {
        if (stored.Kind is { } kind)
        {
            return await ReadTimesAsync(stored, kind);
        }

        return Field(stored.Field).ClrType == typeof(double)
            ? new NumberColumn(stored.Name, await ReadValuesAsync(stored.Field, double.NaN, (double value) => value))
            {
                Unit = stored.Unit,
            }
            : new TextColumn(stored.Name, await ReadTextsAsync(Field(stored.Field)));
    }

    private async Task<TimeColumn> ReadTimesAsync(StoredColumn stored, TimeKind kind)
    {
        var ticks = await ReadValuesAsync(stored.Field, TimeColumn.Missing, (DateTime time) => time.Ticks);
        var offsets = await ReadAdditionAsync(stored.OffsetField, TimeSpan.TicksPerMinute);
        await ReadAdditionAsync(stored.TicksField, 1);
        return new TimeColumn(stored.Name, ticks, kind, offsets);

        async Task<short[]> ReadAdditionAsync(string? field, long ticksPerUnit)
        {
            var units = field is null ? [] : await ReadValuesAsync(field, (short)0, (int value) => (short)value);
            for (var row = 0; row < units.Length; row++)
            {
                ticks[row] += units[row] * ticksPerUnit;
            }

            return units;
        }
    }

    private async Task<TValue[]> ReadValuesAsync<TStored, TValue>(
        string field, TValue missing, Func<TStored, TValue> convert)
        where TStored : struct
    {
        var values = new TValue[rowCount];
        var buffer = new TStored?[reader.RowGroups.Select(group => group.RowCount).DefaultIfEmpty().Max()];
        var row = 0;
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var part = buffer.AsMemory(0, (int)group.RowCount);
            await group.ReadAsync(Field(field), part, cancellationToken: cancellationToken);
            foreach (var value in part.Span)
            {
                values[row++] = value is { } present ? convert(present) : missing;
            }
        }

        return values;
    }

    private async Task<string?[]> ReadTextsAsync(DataField field)
    {
        var values = new string?[rowCount];
        var pool = new StringPool();
        var row = 0;
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var part = values.AsMemory(row, (int)group.RowCount);
            await group.ReadAsync(field, part, cancellationToken: cancellationToken);
            foreach (ref var value in part.Span)
            {
                value = value is null ? null : pool.Get(value);
            }

            row += part.Length;
        }

        return values;
    }

    private DataField Field(string name) => reader.Schema.DataFields.First(field => field.Name == name);
}
