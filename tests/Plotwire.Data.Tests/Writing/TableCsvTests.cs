using System.Text;

namespace Plotwire.Data.Tests;

public class TableCsvTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-A1", "'-A1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData(" =1", "' =1")]
    [InlineData("＝1", "'＝1")]
    [InlineData("\tx", "'\tx")]
    [InlineData("a;=1", "a;'=1")]
    [InlineData("=\"a\",1", "\"'=\"\"a\"\",1\"")]
    [InlineData("a-b=c", "a-b=c")]
    public async Task Spreadsheet_formulas_are_escaped_in_cells_and_headers(string text, string expected)
    {
        var csv = new NetworkLikeStream();

        await TableCsv.WriteAsync(
            new Table(new TextColumn(text, new[] { text }), new NumberColumn("n", new[] { -1.5 })), csv);

        Assert.Equal($"{expected},n\n{expected},-1.5\n", Encoding.UTF8.GetString(csv.Written));
    }

    [Fact]
    public async Task A_long_table_is_written_whole_and_reads_back_the_same()
    {
        var rows = Enumerable.Range(0, 40_000).ToList();
        var table = new Table(
            new TimeColumn(
                "when", rows.Select(row => DateTime.UnixEpoch.AddSeconds(row * 1.5).Ticks).ToArray(), TimeKind.Utc),
            new NumberColumn("n", rows.Select(row => row % 7 == 0 ? double.NaN : row / -7.0).ToArray()),
            new TextColumn("note", rows.Select(row => row % 3 == 0 ? null : $"é \"{row}\",\nmore").ToArray()));
        var csv = new NetworkLikeStream();

        await TableCsv.WriteAsync(table, csv);

        AnyTable.AssertSame(table, (await Files.ReadAsync(csv.Written)).Table!);
    }
}
