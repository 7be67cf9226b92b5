using CsCheck;

namespace Plotwire.Data.Tests;

public class ParquetTableTests
{
    [Fact]
    public async Task Any_table_comes_back_exactly_as_it_was_stored() =>
        await AnyTable.Generator.SampleAsync(
            async table => AnyTable.AssertSame(table, await RoundTripAsync(table)), seed: AnyTable.Seed, iter: 150,
                threads: 1);

    [Fact]
    public async Task A_table_of_several_row_groups_comes_back_whole()
    {
        var values = Enumerable.Range(0, 300_000).Select(row => row % 5 == 0 ? double.NaN : row).ToArray();

        var table = await RoundTripAsync(new Table(new NumberColumn("n", values)));

        Assert.True(((NumberColumn)table.Columns[0]).Values.Span.SequenceEqual(values));
        Assert.Equal(values.Length * sizeof(double), table.EstimatedBytes);
    }

    [Fact]
    public async Task A_later_format_version_is_rejected_and_the_error_names_it()
    {
        var stored = new NetworkLikeStream();
        await ParquetTable.WriteAsync(await Files.TableAsync("a,b\n1,2"), stored);
        var bytes = stored.Written;
        "\"version\":2"u8.CopyTo(bytes.AsSpan(bytes.AsSpan().IndexOf("\"version\":1"u8)));

        var error =
            await Assert.ThrowsAsync<TableException>(() => ParquetTable.ReadAsync(new NetworkLikeStream(bytes)));

        Assert.Contains("format 2", error.Message);
    }

    [Fact]
    public async Task A_corrupt_file_throws_TableException_and_a_stream_error_is_rethrown()
    {
        await Assert.ThrowsAsync<TableException>(() => ParquetTable.ReadAsync(new NetworkLikeStream([1, 2, 3])));
        await Assert.ThrowsAsync<IOException>(
            () => ParquetTable.ReadAsync(new NetworkLikeStream([1]) { Failure = new IOException() }));
    }

    private static async Task<Table> RoundTripAsync(Table table)
    {
        var stored = new NetworkLikeStream();
        await ParquetTable.WriteAsync(table, stored);
        return await ParquetTable.ReadAsync(new NetworkLikeStream(stored.Written));
    }
}
