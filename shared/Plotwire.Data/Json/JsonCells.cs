using System.Runtime.InteropServices;
using System.Text;

namespace Plotwire.Data;

/// <summary>Puts JSON values into a grid, whose columns it finds by name.</summary>
internal sealed class JsonCells
{
    private readonly List<string> names = [];
    private readonly List<byte[]> utf8Names = [];
    private readonly Dictionary<string, int> columnIndexes = [];

    public JsonCells(ReadOptions limits) => Grid = new CellGrid(limits) { Names = names, HasNulls = true };

    public CellGrid Grid { get; }

    public static bool IsNested(JsonElement value) => value.ValueKind is JsonValueKind.Object or JsonValueKind.Array;

    public static void Set(CellColumn column, int row, JsonElement value)
    {
        const int ShortText = 128;
        switch (value.ValueKind)
        {
            case JsonValueKind.Null:
                break;
            case JsonValueKind.Number:
                column[row] = NumberOf(value);
                break;
            case JsonValueKind.String when JsonMarshal.GetRawUtf8Value(value) is { Length: <= ShortText } raw
                && !raw.Contains((byte)'\\'):
                Span<char> text = stackalloc char[ShortText];
                column.Set(row, text[..Encoding.UTF8.GetChars(raw[1..^1], text)]);
                break;
            case JsonValueKind.String:
                column.Set(row, value.GetString());
                break;
            default:
                column.Set(row, value.GetRawText());
                break;
        }
    }

    /// <summary>Returns the column with this name, adding it if needed.</summary>
    public CellColumn Column(string name)
    {
        if (!columnIndexes.TryGetValue(name, out var place))
        {
            columnIndexes[name] = place = names.Count;
            names.Add(name.Trim());
            utf8Names.Add(Encoding.UTF8.GetBytes(name));
        }

        return Grid.Column(place);
    }

    /// <summary>The column for a record's nth member. Allocates no string if members keep their order.</summary>
    public CellColumn Column(JsonProperty member, int nth) =>
        nth < utf8Names.Count && member.NameEquals(utf8Names[nth]) ? Grid.Column(nth) : Column(member.Name);

    /// <summary>
    /// Sets the members of a record in the current row. Nested ones get names such as <c>bid.close</c>.
    /// </summary>
    public void SetMembers(JsonElement record, string prefix = "")
    {
        var nth = 0;
        foreach (var member in record.EnumerateObject())
        {
            if (member.Value.ValueKind == JsonValueKind.Object)
            {
                SetMembers(member.Value, $"{prefix}{member.Name}.");
            }
            else
            {
                var column = prefix.Length == 0 ? Column(member, nth++) : Column(prefix + member.Name);
                Set(column, Grid.RowCount, member.Value);
            }
        }
    }

    /// <summary>Sets a whole column from the top, and adds the rows that it needs.</summary>
    public void SetColumn(string name, JsonElement values)
    {
        var (column, row) = (Column(name), 0);
        foreach (var value in values.EnumerateArray())
        {
            Set(column, row++, value);
            if (row > Grid.RowCount)
            {
                Grid.EndRow(row);
            }
        }
    }

    private static Cell NumberOf(JsonElement value)
    {
        const int MaxLength = 21;
        var raw = JsonMarshal.GetRawUtf8Value(value);
        Span<char> text = stackalloc char[MaxLength];
        if (raw.Length <= MaxLength
            && PlainDecimal.Pack(text[..Encoding.ASCII.GetChars(raw, text)]) is { IsEmpty: false } cell)
        {
            // JSON has no thousands separator, so the point is always a decimal mark.
            return cell.Form == CellForm.Integer ? cell : Cell.Of(cell.Number);
        }

        return value.TryGetDouble(out var number) ? Cell.Of(number) : default;
    }
}
