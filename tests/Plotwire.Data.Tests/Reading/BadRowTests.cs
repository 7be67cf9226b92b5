using System.Text.Json;

namespace Plotwire.Data.Tests;

public class BadRowTests
{
    [Fact]
    public async Task Bad_bars_are_reported_by_line_column_and_value_and_the_rest_is_kept()
    {
        var result = await Files.ReadAsync("""
            Date,Open,Close,Volume
            2024-01-02,1,oops,5
            2024-01-03,1,2,5

            2024-13-45,1,2,5
            2024-01-05,1,2,5,7
            2024-01-08,1,2,lots
            ,1,2,5
            2024-01-09,1,2,5
            2024-01-10,1
            """);

        Assert.Equal(
            [(2, "Close", "oops"), (5, "Date", "2024-13-45"), (6, null, "2024-01-05,1,2,5,7"), (7, "Volume", "lots"),
                (8, "Date", ""), (10, null, "2024-01-10,1")],
            result.Report.BadRows.Select(row => (row.Line, row.Column, row.Value)));
        Assert.Equal(
            "time,open,high,low,close,volume\n2024-01-03,1.0,,,2.0,5\n2024-01-08,1.0,,,2.0,\n2024-01-09,1.0,,,2.0,5",
            await result.CleanAsync());
    }

    [Fact]
    public async Task A_bad_first_row_is_not_read_as_part_of_the_header() =>
        Assert.Equal(
            new BadRow(2, "Date", "oops", "is not a date or time; the row was left out"),
            Assert.Single((await Files.ReadAsync("Date,Close\noops,1\n2024-01-03,2\n2024-01-04,3")).Report.BadRows));

    [Fact]
    public async Task In_a_table_without_prices_only_the_bad_value_is_dropped()
    {
        var result = await Files.ReadAsync("name,age\n\"Ann\nMay\",31\nBob,about 40\nCy,28");

        Assert.Equal("31||28", await result.LastColumnAsync());
        Assert.Equal(
            new BadRow(4, "age", "about 40", "is not a number; the value is missing"),
            Assert.Single(result.Report.BadRows));
    }

    [Fact]
    public async Task Rows_that_regularly_omit_empty_trailing_fields_are_not_bad()
    {
        var result = await Files.ReadAsync("name,age,note\nAnn,31\nBob,40,away\nCy,28");

        Assert.Equal(("|away|", 0), (await result.LastColumnAsync(), result.Report.BadRowCount));
    }

    [Fact]
    public async Task The_report_stays_small_however_many_rows_are_bad()
    {
        var cells = string.Concat(Enumerable.Repeat($"1|2|3|4|5|6|7|8|{new string('x', 500)}|", 100)) + "9";
        var report = (await Files.ReadAsync(Files.Column("x", cells))).Report;

        Assert.Equal((100, 20, 10), (report.BadRowCount, report.BadRows.Count, report.BadRows[0].Line));
        Assert.InRange(JsonSerializer.Serialize(report).Length, 1, 6_000);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("\uFEFF \r\n", "empty")]
    [InlineData("Date,Close\n", "below the column names on line 1")]
    [InlineData("\"Date\",\"Price\",\"Vol.\"\n,,\n", "below the column names on line 1")]
    [InlineData("Date,Close\n2024-01-02,null\n2024-01-03,null", "No row has a price")]
    [InlineData("Date,Open,High,Low,Close\n2024-01-02,1,2,1,x\n2024-01-03,1,2,1,y", "'x', which is not a number")]
    [InlineData("Date,Close\n2024-01-02,x\n2024-01-03,y", "'x', which is not a number")]
    [InlineData("Date,Open,High,Low,Close\nsoon,1,2,1,2\nlater,1,2,1,2", "'soon', which is not a date")]
    [InlineData("Date,Open,High,Low,Close\n,1,2,1,2\n,1,2,1,2", "No row has a date")]
    [InlineData("Date,Open,Close\n2024-01-02,1,5,2,5\n2024-01-03,1,5,2,5", "5 fields where the table has 3")]
    public async Task A_file_without_a_usable_row_fails_and_says_why(string file, string cause)
    {
        var error = await Assert.ThrowsAsync<TableException>(() => Files.ReadAsync(file));

        Assert.Equal("no_usable_rows", error.Code);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public async Task A_report_round_trips_through_snake_case_JSON()
    {
        var options = new JsonSerializerOptions { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };
        var json = JsonSerializer.Serialize(
            (await Files.ReadAsync("Tag;Schluss\n13.01.2024;1,5\n14.01.2024;x")).Report, options);

        Assert.Contains("\"kind\":\"table\",\"format\":\"csv\"", json);
        Assert.Contains(
            """{"name":"Schluss","type":"number","format":"decimal comma","role":"close","missing":0}""", json);
        Assert.Equal(json, JsonSerializer.Serialize(JsonSerializer.Deserialize<ReadReport>(json, options), options));
    }
}
