namespace Plotwire.Data.Tests;

public sealed class UnusualContentTests
{
    [Fact]
    public async Task Number_formats_give_units_and_an_unreadable_sheet_is_skipped()
    {
        var result = await Files.ReadAsync(Files.Fixture("Workbooks/formats.xlsx"), "formats.xlsx");

        Assert.Equal(
            "Task,Start,Took,Fee\nBuild,09:30:00,46805,12.5\nTest,16:00:00,32400,7", await result.CleanAsync());
        Assert.Equal([null, null, "duration", "€"], result.Report.Columns.Select(column => column.Unit));
        Assert.StartsWith("Left out sheet 'Wide'.", Assert.Single(result.Report.Warnings));
    }

    [Theory]
    [InlineData("zstd")]
    [InlineData("gzip")]
    [InlineData("snappy")]
    public async Task Booleans_are_read_across_pages_and_row_groups(string codec)
    {
        var result = await Files.ReadAsync(Files.Fixture($"Parquet/booleans-{codec}.parquet"), "x.parquet");

        Assert.Equal(
            Enumerable.Range(0, 100).Select(row => row % 7 == 0 ? null : row % 3 == 0 || row > 60 ? "true" : "false"),
            ((TextColumn)result.Table!.Columns[0]).Values.ToArray());
    }

    [Fact]
    public async Task An_unreadable_parquet_column_is_skipped()
    {
        var result = await Files.ReadAsync(Files.Fixture("Parquet/odd-columns.parquet"), "x.parquet");

        Assert.Equal("half\n1.5\n-0.25", await result.CleanAsync());
        Assert.StartsWith("Left out column 'code'", Assert.Single(result.Report.Warnings));
    }
}
