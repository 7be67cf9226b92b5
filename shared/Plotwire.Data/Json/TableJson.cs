namespace Plotwire.Data;

/// <summary>Reads and writes tables inside JSON messages.</summary>
public static class TableJson
{
    /// <summary>
    /// Reads a job's inline data: an object of columns, or an array of row objects. Every row is kept.
    /// </summary>
    /// <exception cref="TableException">The data is empty, uneven, nested or past a limit.</exception>
    public static ReadResult Read(JsonElement data, ReadOptions? options = null) =>
        InlineData.Read(data, options ?? ReadOptions.Default);

    /// <summary>Writes one row as an object. Times are ISO 8601, and a missing value is null.</summary>
    public static void WriteRow(Utf8JsonWriter writer, Table table, int row)
    {
        Span<char> buffer = stackalloc char[ValueText.MaxLength];
        writer.WriteStartObject();
        foreach (var column in table.Columns)
        {
            switch (column)
            {
                case NumberColumn numbers when double.IsFinite(numbers.Values.Span[row]):
                    writer.WriteNumber(column.Name, numbers.Values.Span[row]);
                    break;
                case TimeColumn times when !times.IsMissing(row):
                    writer.WriteString(column.Name, ValueText.Time(times, row, buffer));
                    break;
                case TextColumn texts:
                    writer.WriteString(column.Name, texts.Values.Span[row]);
                    break;
                default:
                    writer.WriteNull(column.Name);
                    break;
            }
        }

        writer.WriteEndObject();
    }
}
