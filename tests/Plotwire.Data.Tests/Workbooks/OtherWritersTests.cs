namespace Plotwire.Data.Tests;

/// <summary>Workbooks and Parquet files that other libraries wrote.</summary>
public class OtherWritersTests
{
    [Theory]
    [InlineData("Workbooks/several-sheets.xlsx", "xlsx")]
    [InlineData("Workbooks/from-1904.xlsx", "xlsx")]
    [InlineData("Workbooks/legacy.xls", "xls")]
    [InlineData("Parquet/snappy.parquet", "parquet")]
    [InlineData("Parquet/gzip.parquet", "parquet")]
    [InlineData("Parquet/zstd-v2.parquet", "parquet")]
    public async Task The_same_bars_come_out_of_each_format_under_any_name(string fixture, string format)
    {
        var result = await Files.ReadAsync(Files.Fixture(fixture), "misnamed.csv");

        Assert.Equal(format, result.Report.Format);
        Assert.Equal(
            """
            time,open,high,low,close,volume
            2024-03-20,9.75,10.25,9.25,10.0,1100
            2024-03-21,10.0,10.75,9.5,10.5,900
            2024-03-22,10.5,11.25,10.0,11.125,1200
            """,
            await result.CleanAsync());
    }

    [Theory]
    [InlineData("Workbooks/cell-types.xlsx",
        "Date,Ready,Amount\n2024-03-20T09:30:00,TRUE,1.5\n2024-03-20T16:00:05,FALSE,\n2024-03-21T00:00:00,TRUE,1234.5")]
    [InlineData("Workbooks/half-converted.xlsx", "Date,Count\n2024-03-11,1\n2024-03-12,2\n2024-03-13,3\n2024-03-14,4")]
    [InlineData("Parquet/types.parquet",
        "local,zoned,fine,starts,single,tiny,ready,zip,point.x,point.y,id\n"
        + "2024-03-20T09:30:00.25,2024-03-20T08:30:00Z,1969-07-20T20:17:40.1234567,09:30:00,0.1,-3,true,007,1,a,"
        + "00112233-4455-6677-8899-aabbccddeeff\n,,,,,,,,,,")]
    public async Task Each_type_of_cell_keeps_its_meaning(string fixture, string expected) =>
        Assert.Equal(expected, await (await ReadAsync(fixture)).CleanAsync());

    [Fact]
    public async Task Midnights_in_the_zone_that_pandas_noted_are_dates()
    {
        Prerequisite.Require(
            TimeZoneInfo.TryFindSystemTimeZoneById("America/New_York", out _), "This system has no zone data.");

        Assert.Equal(
            "2024-03-08|2024-03-11", await (await ReadAsync("Parquet/zone-in-metadata.parquet")).LastColumnAsync());
    }

    [Fact]
    public async Task The_sheet_with_the_data_is_chosen_and_the_others_are_named()
    {
        var report = (await ReadAsync("Workbooks/several-sheets.xlsx")).Report;

        Assert.Equal(("Prices", 3), (report.Sheet, report.HeaderLine));
        Assert.Contains("Read sheet 'Prices'. Set sheet to read another, such as 'Notes', 'Staff'.", report.Warnings);
    }

    [Theory]
    [InlineData("sheet=staff")]
    [InlineData("sheet=4")]
    public async Task A_sheet_can_be_chosen_by_name_or_number(string setting) =>
        Assert.Equal(
            "Team,Size\nNorth,4\nSouth,5",
            await (await ReadAsync("Workbooks/several-sheets.xlsx", setting)).CleanAsync());

    [Fact]
    public async Task An_unknown_sheet_is_rejected_and_the_error_lists_the_sheets()
    {
        var error =
            await Assert.ThrowsAsync<TableException>(() => ReadAsync("Workbooks/several-sheets.xlsx", "sheet=9"));

        Assert.Contains("Notes, Scratch, Prices, Staff", error.Message);
    }

    [Theory]
    [InlineData(
        "<html><table><tr><td>Logo</table>"
        + "<TABLE><tr><th>Day<th>In &amp; out<tr><td>2024-01-13<td><b>1,200.5</b></TABLE>")]
    [InlineData("""
        <?xml version="1.0"?><Workbook><Worksheet><Table>
        <Row><Cell ss:Index="2"><Data>Day</Data></Cell><Cell><Data>In &amp; out</Data></Cell></Row>
        <Row><Cell/><Cell><Data>2024-01-13T00:00:00.000</Data></Cell><Cell><Data>1200.5</Data></Cell></Row>
        </Table></Worksheet></Workbook>
        """)]
    public async Task HTML_or_XML_with_an_xls_extension_is_read(string markup) =>
        Assert.Equal("Day,In & out\n2024-01-13,1200.5", await Files.CleanAsync(markup, "statement.xls"));

    private static Task<ReadResult> ReadAsync(string fixture, params string[] overrides) =>
        Files.ReadAsync(Files.Fixture(fixture), fixture, Files.With(overrides));
}
