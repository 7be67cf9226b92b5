using System.IO.Compression;

namespace Plotwire.Data.Tests;

public class CompressionTests
{
    private const string Csv = "a,b\n1,2\n3,4";

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(Files.Encode(text));
            }
        }

        return packed.ToArray();
    }

    [Fact]
    public async Task Gzip_is_read_in_one_piece_or_several_and_with_padding()
    {
        var whole = Gzip(Files.Encode(Csv));
        byte[][] files =
            [whole, [.. Gzip(Files.Encode(Csv[..5])), .. Gzip(Files.Encode(Csv[5..]))], [.. whole, 0, 0, 0, 0]];
        foreach (var file in files)
        {
            var result = await Files.ReadAsync(file, "data.csv.gz");

            Assert.Equal((Csv, "gzip"), (await result.CleanAsync(), result.Report.Compression));
        }
    }

    [Fact]
    public async Task Gzip_that_is_cut_short_anywhere_is_refused()
    {
        var whole = Gzip(Files.Fixture("Uploads/nasdaq.csv"));

        // The last byte is the high byte of the length. It is zero, so losing it loses no information.
        for (var length = 2; length < whole.Length - 1; length += length < whole.Length - 20 ? 13 : 1)
        {
            var error = await Assert.ThrowsAsync<TableException>(() => Files.ReadAsync(whole[..length], "data.csv.gz"));

            Assert.Equal("invalid_data", error.Code);
        }
    }

    [Fact]
    public async Task A_zip_with_one_table_is_read_and_its_other_files_are_ignored()
    {
        var zip =
            Zip(("data/", ""), ("data/prices.csv", Csv), ("__MACOSX/data/._prices.csv", "x"), ("README.txt", "Hello"));

        var result = await Files.ReadAsync(zip, "data.zip");

        Assert.Equal((Csv, "zip"), (await result.CleanAsync(), result.Report.Compression));
    }

    [Fact]
    public async Task A_zip_of_two_tables_is_rejected_and_the_error_names_both()
    {
        var error = await Assert.ThrowsAsync<TableException>(
            () => Files.ReadAsync(Zip(("a.csv", Csv), ("b.csv", Csv)), "data.zip"));

        Assert.Contains("'a.csv' and 'b.csv'", error.Message);
    }

    [Fact]
    public async Task Files_of_other_types_give_no_table_and_no_error()
    {
        (string, byte[])[] files =
        [
            ("logo.png", [0x89, .. "PNG\r\n"u8, 0x1A, 0x0A, 0, 0, 0, 0x0D]),
            ("paper.pdf", [.. "%PDF-1.7\n1 0 obj"u8]),
            ("letter.docx", Zip(("[Content_Types].xml", "<Types/>"), ("word/document.xml", "<p/>"))),
            ("photos.zip", Zip(("a.jpg", "x"), ("b.jpg", "y"))),
        ];
        foreach (var (name, bytes) in files)
        {
            var (table, report) = await Files.ReadAsync(bytes, name);

            Assert.Equal((null, FileKind.Other), (table, report.Kind));
        }
    }

    [Theory]
    [InlineData(0x15, 1)]
    [InlineData(0xFC, 1_000_000)]
    public async Task A_Parquet_footer_that_ends_early_or_nests_without_end_is_refused(byte fieldHeader, int count)
    {
        byte[] file =
            [.. "PAR1\0"u8, .. Enumerable.Repeat(fieldHeader, count), .. BitConverter.GetBytes(count), .. "PAR1"u8];

        var error =
            await Assert.ThrowsAsync<TableException>(() => Files.ReadAsync(file).WaitAsync(TimeSpan.FromSeconds(30)));

        Assert.Equal("invalid_data", error.Code);
    }

    [Theory]
    [InlineData("Workbooks/from-1904.xlsx")]
    [InlineData("Workbooks/legacy.xls")]
    [InlineData("Parquet/snappy.parquet")]
    public async Task Half_a_binary_file_is_invalid_data(string fixture)
    {
        var bytes = Files.Fixture(fixture);

        var error =
            await Assert.ThrowsAsync<TableException>(() => Files.ReadAsync(bytes[..(bytes.Length / 2)], fixture));

        Assert.Equal("invalid_data", error.Code);
    }

    [Fact]
    public async Task A_wrong_checksum_or_a_missing_end_is_refused()
    {
        var (gzip, zip) = (Gzip(Files.Encode(Csv)), Zip(("data.csv", Csv)));
        byte[][] files =
        [
            WithFlippedBit(gzip, gzip.Length - 8),
            WithFlippedBit(zip, FirstChecksum(zip)),
            WithFlippedBit(MergedCellTests.Workbook, FirstChecksum(MergedCellTests.Workbook)),
            zip[..^30],
            [.. gzip, .. gzip[..15]],
        ];
        foreach (var file in files)
        {
            Assert.Equal("invalid_data", (await Assert.ThrowsAsync<TableException>(() => Files.ReadAsync(file))).Code);
        }

        static int FirstChecksum(byte[] zip) => zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 16;

        static byte[] WithFlippedBit(byte[] file, int at) => [.. file[..at], (byte)(file[at] ^ 1), .. file[(at + 1)..]];
    }
}
