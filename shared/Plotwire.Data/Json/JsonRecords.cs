namespace Plotwire.Data;

/// <summary>Collects rows that have the same kind as the first: objects, arrays or plain values.</summary>
internal sealed class JsonRecords(ReadContext context)
{
    private readonly JsonCells cells = new(context.Options);
    private JsonValueKind? kind;

    public CellGrid Grid => cells.Grid;

    public void Add(JsonElement record, int line)
    {
        var own = JsonCells.IsNested(record) ? record.ValueKind : JsonValueKind.Undefined;
        if (record.ValueKind == JsonValueKind.Null && kind != JsonValueKind.Undefined)
        {
            return;
        }

        kind ??= own;
        if (own != kind)
        {
            Reject(line, record.GetRawText(), "is not shaped like the first record");
            return;
        }

        switch (own)
        {
            case JsonValueKind.Object:
                cells.SetMembers(record);
                Grid.EndRow(line);
                break;
            case JsonValueKind.Array:
                // Arrays have no names: the first may be a header, as in delimited text.
                Grid.Names = null;
                foreach (var (index, value) in record.EnumerateArray().Index())
                {
                    JsonCells.Set(Grid.Column(index), Grid.RowCount, value);
                }

                Grid.EndRowUnlessEmpty(line);
                break;
            default:
                JsonCells.Set(cells.Column("value"), Grid.RowCount, record);
                Grid.EndRow(line);
                break;
        }
    }

    public void Reject(int line, string text, string reason) =>
        context.Log.Reject(line, () => new BadRow(line, null, text, $"{reason}; the row was left out"));
}
