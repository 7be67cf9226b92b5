using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Parquet;
using Parquet.Data;
using Parquet.File.Values.Primitives;
using Parquet.Schema;

namespace Plotwire.Data;

/// <summary>Reads one Parquet column, of whatever type, into cells.</summary>
internal sealed class ParquetValues(DataField field, ParquetIntegerConverter? integer, ReadContext context)
{
    private readonly CellColumn cells = new();
    private int firstRow;

    /// <summary>Whether the column's bytes are 16-bit floats.</summary>
    public bool IsFloat16 { get; init; }

    public async Task<CellColumn> ReadAsync(ParquetReader reader, CorruptFileGuardStream file)
    {
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var rows = (int)group.RowCount;
            if (field.SchemaElement?.Type == Parquet.Meta.Type.BOOLEAN)
            {
                var chunk = group.GetMetadata(field)?.MetaData ?? throw new InvalidDataException("A chunk is missing.");
                new ParquetBooleans(file, chunk, field.MaxDefinitionLevel)
                    .Read(rows, (row, truth) => cells.Set(firstRow + row, truth ? "true" : "false"));
            }
            else if (rows > 0)
            {
                using var data = await group.ReadRawColumnDataBaseAsync(field, context.CancellationToken);
                Copy(data, rows);
            }

            firstRow += rows;
        }

        return cells;
    }

    private void Copy(RawColumnData data, int rows)
    {
        var isCopied = TryCopy<double>(data, rows, (row, value) => cells[row] = Cell.Of(value))
            || TryCopy<long>(data, rows, (row, value) => integer!.Set(cells, row, value))
            || TryCopy<int>(data, rows, (row, value) => integer!.Set(cells, row, value))
            || TryCopy<DateTime>(data, rows, (row, time) => cells[row] = Cell.Of(time, IsoLayout.Local))
            || TryCopy<ReadOnlyMemory<char>>(data, rows, (row, text) => SetText(row, text.Span))
            || TryCopy<ReadOnlyMemory<byte>>(data, rows, SetBytes)
            || TryCopy<Guid>(data, rows, (row, id) => cells.Set(row, id.ToString()))
            || TryCopy<decimal>(data, rows, SetViaText)
            || TryCopy<float>(data, rows, SetViaText)
            || TryCopy<Interval>(data, rows, SetInterval);
        if (!isCopied)
        {
            throw TableException.InvalidData(
                $"Column '{field.Name}' is of a Parquet type that is not read.", field.Name);
        }
    }

    private static string ToText(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Convert.ToBase64String(bytes);

    private bool TryCopy<T>(RawColumnData data, int rows, Action<int, T> set)
        where T : struct
    {
        if (data is not RawColumnData<T> typed)
        {
            return false;
        }

        // Nulls have no value, only a lower definition level.
        var values = typed.Values;
        var levels = field.MaxDefinitionLevel > 0 ? typed.DefinitionLevels : default;
        var present = field.MaxDefinitionLevel > 0 ? levels.Count(field.MaxDefinitionLevel) : rows;
        if (values.Length < present || (field.MaxDefinitionLevel > 0 && levels.Length < rows))
        {
            throw TableException.InvalidData(
                $"The parquet file is damaged: column '{field.Name}' lacks values.", field.Name);
        }

        for (int row = 0, next = 0; row < rows; row++)
        {
            if (levels.IsEmpty || levels[row] == field.MaxDefinitionLevel)
            {
                set(firstRow + row, values[next++]);
            }
        }

        return true;
    }

    private void SetBytes(int row, ReadOnlyMemory<byte> bytes)
    {
        if (IsFloat16)
        {
            SetViaText(row, BitConverter.ToHalf(bytes.Span));
        }
        else
        {
            SetText(row, ToText(bytes.Span));
        }
    }

    private void SetText(int row, ReadOnlySpan<char> text)
    {
        context.CountText(text.Length);
        cells.Set(row, text);
    }

    private void SetInterval(int row, Interval span) =>
        cells.Set(row, FormattableString.Invariant($"P{span.Months}M{span.Days}DT{span.Millis / 1e3}S"));

    /// <summary>Converts through text, because casting the float 0.1 to double gives 0.10000000149.</summary>
    private void SetViaText<T>(int row, T value) =>
        cells[row] =
            Cell.Of(double.Parse(Convert.ToString(value, CultureInfo.InvariantCulture)!, CultureInfo.InvariantCulture));
}
