using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Plotwire.Data.Tests;

public class TableJsonTests
{
    [Theory]
    [InlineData("""{"x": [3, 1, 2], "y": [2.5, null, "4"]}""", "x,y\n3,2.5\n1,\n2,4")]
    [InlineData("""[{"x": 1}, {"y": "a", "x": 2}, {}]""", "x,y\n1,\n2,a\n,")]
    [InlineData("""{"date": [2019, 2020], "t": [1, 2]}""", "date,t\n2019,1\n2020,2")]
    [InlineData("""{"time": [1711143000, 1711143060]}""", "time\n2024-03-22T21:30:00Z\n2024-03-22T21:31:00Z")]
    [InlineData("""{"x": ["22 Mar 2024", "2024-03-21"]}""", "x\n2024-03-22\n2024-03-21")]
    [InlineData("""{"x": ["1", "2", "3+"], "y": ["Total", "N/A", "-"]}""", "x,y\n1,Total\n2,N/A\n3+,-")]
    [InlineData("""{"date": ["2024-03-22", "2024-03-21"], "close": [null, 2]}""",
        "time,open,high,low,close,volume\n2024-03-22,,,,,\n2024-03-21,,,,2.0,")]
    public async Task Inline_data_is_typed_and_keeps_all_rows_in_order(string json, string expected) =>
        Assert.Equal(expected, await TableJson.Read(JsonElement.Parse(json)).CleanAsync());

    [Theory]
    [InlineData("""{"x": [1, 2], "y": [1]}""", "invalid_data", "y")]
    [InlineData("""{"x": [1], "y": 1}""", "invalid_data", "y")]
    [InlineData("""{"x": [1], "x": [2]}""", "invalid_data", "x")]
    [InlineData("""{"x": [[1]]}""", "invalid_data", "x")]
    [InlineData("""[{"x": 1, "y": {"z": 1}}]""", "invalid_data", "y")]
    [InlineData("""{"x": ["\ud800"]}""", "invalid_data", null)]
    [InlineData("[1, 2]", "invalid_data", null)]
    [InlineData("\"text\"", "invalid_data", null)]
    [InlineData("""{"x": []}""", "no_usable_rows", "x")]
    [InlineData("""{"x": [null]}""", "no_usable_rows", null)]
    [InlineData("{}", "no_usable_rows", null)]
    [InlineData("[{}]", "no_usable_rows", null)]
    [InlineData("""{"x": [1, 2, 3, 4]}""", "limit_exceeded", "x")]
    public void Invalid_inline_data_is_rejected_and_the_error_names_the_column(string json, string code, string? field)
    {
        var error = Assert.Throws<TableException>(
            () => TableJson.Read(JsonElement.Parse(json), new ReadOptions { MaxRows = 3 }));

        Assert.Equal((code, field), (error.Code, error.Field));
    }

    [Theory]
    [InlineData(0, """{"when":"2024-03-22T09:30:00-04:00","n":1.5,"name":"a"}""")]
    [InlineData(1, """{"when":null,"n":null,"name":null}""")]
    public void A_row_is_written_as_an_object(int row, string expected)
    {
        var table = TableJson.Read(
            JsonElement.Parse("""[{"when": "2024-03-22 09:30-04:00", "n": 1.5, "name": "a"}, {}]""")).Table!;
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes))
        {
            TableJson.WriteRow(writer, table, row);
        }

        Assert.Equal(expected, Encoding.UTF8.GetString(bytes.WrittenSpan));
    }
}
