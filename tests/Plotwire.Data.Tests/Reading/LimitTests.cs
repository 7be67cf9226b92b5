namespace Plotwire.Data.Tests;

public class LimitTests
{
    private static readonly string ManyRows = "a,b\n" + string.Concat(Enumerable.Repeat("1,2\n", 1_000_000));

    [Theory]
    [InlineData(200_000, int.MaxValue, long.MaxValue, "200,000 bytes")]
    [InlineData(long.MaxValue, 1_000, long.MaxValue, "1,000 rows")]
    [InlineData(long.MaxValue, int.MaxValue, 5_000, "5,000 cells")]
    public async Task A_file_past_a_limit_is_refused_long_before_its_end(long bytes, int rows, long cells, string limit)
    {
        var stream = new NetworkLikeStream(Files.Encode(ManyRows));
        var limits = new ReadOptions { MaxBytes = bytes, MaxRows = rows, MaxCells = cells };

        await AssertLimitExceededAsync(limit, TableReader.ReadAsync(stream, "data.csv", limits));

        Assert.InRange(stream.BytesRead, 1, ManyRows.Length / 10);
    }

    [Fact]
    public async Task A_table_right_at_its_limits_is_read_and_one_more_row_or_column_is_not()
    {
        var limits = new ReadOptions { MaxRows = 2, MaxColumns = 2 };

        Assert.Equal(2, (await Files.ReadAsync("Title\na,b\n1,2\n3,4\nSource: none", options: limits)).Report.Rows);
        await AssertLimitExceededAsync("2 rows", Files.ReadAsync("a,b\n1,2\n3,4\n5,6", options: limits));
        await AssertLimitExceededAsync("2 columns", Files.ReadAsync("a,b,c\n1,2,3", options: limits));
    }

    [Fact]
    public async Task The_size_limit_applies_after_decompression()
    {
        var limits = new ReadOptions { MaxBytes = 100_000 };
        byte[][] files =
        [
            CompressionTests.Gzip(Files.Encode(ManyRows)),
            CompressionTests.Zip(("data.csv", ManyRows)),
            CompressionTests.Zip(("[Content_Types].xml", ""), ("xl/workbook.xml", ManyRows)),
            await StoreAsync(new NumberColumn("n", new double[100_000])),
            Files.Fixture("Parquet/repeated-text.parquet"),
        ];
        foreach (var file in files)
        {
            Assert.InRange(file.Length, 1, limits.MaxBytes);
            await AssertLimitExceededAsync("100,000 bytes after inflating", Files.ReadAsync(file, "data", limits));
        }
    }

    [Fact]
    public async Task Too_many_nested_gzip_layers_are_rejected() =>
        await AssertLimitExceededAsync(
            "layers",
            Files.ReadAsync(
                Enumerable.Range(0, 5).Aggregate(Files.Encode("a\n1"), (bytes, _) => CompressionTests.Gzip(bytes))));

    [Theory]
    [InlineData("Uploads/nasdaq.csv", false)]
    [InlineData("Uploads/nasdaq.csv", true)]
    [InlineData("Uploads/alphavantage.json", false)]
    [InlineData("Workbooks/legacy.xls", false)]
    [InlineData("Parquet/snappy.parquet", false)]
    public async Task A_failure_of_the_source_passes_through_unchanged(string fixture, bool isPacked)
    {
        // The blank lines make the text longer than the look-ahead, so that the failure occurs inside a parser.
        byte[] bytes = [.. Files.Fixture(fixture), .. Files.Encode(new string('\n', 300_000))];
        Exception[] failures =
            [new IOException("reset"), new InvalidDataException("checksum"), new NotSupportedException()];
        foreach (var failure in failures)
        {
            var stream = new NetworkLikeStream(isPacked ? CompressionTests.Gzip(bytes) : bytes) { Failure = failure };

            Assert.Same(failure, await Record.ExceptionAsync(() => TableReader.ReadAsync(stream, fixture)));
        }
    }

    [Fact]
    public async Task A_cancelled_read_throws_OperationCanceledException() =>
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => TableReader.ReadAsync(
            new NetworkLikeStream(Files.Encode(ManyRows)), "data.csv", null, new CancellationToken(canceled: true)));

    private static async Task<byte[]> StoreAsync(Column column)
    {
        var stored = new NetworkLikeStream();
        await ParquetTable.WriteAsync(new Table(column), stored);
        return stored.Written;
    }

    private static async Task AssertLimitExceededAsync(string limit, Task read)
    {
        var error = await Assert.ThrowsAsync<TableException>(() => read);

        Assert.Equal("limit_exceeded", error.Code);
        Assert.Contains(limit, error.Message);
    }
}
