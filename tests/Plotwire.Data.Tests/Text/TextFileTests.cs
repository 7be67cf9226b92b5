namespace Plotwire.Data.Tests;

public class TextFileTests
{
    [Theory]
    [InlineData("utf-8", "Größe", "日本 😀")]
    [InlineData("utf-16", "Größe", "日本")]
    [InlineData("utf-16BE", "Größe", "日本")]
    [InlineData("windows-1252", "Größe", "São Paulo")]
    [InlineData("windows-1252", "Price (€)", "Ann’s")]
    [InlineData("windows-1252", "°C", "été")]
    [InlineData("windows-1250", "Imię", "Łódź")]
    [InlineData("windows-1251", "Город", "Москва")]
    [InlineData("ibm850", "Größe", "Müller")]
    [InlineData("macintosh", "Größe", "José")]
    [InlineData("gb18030", "城市", "杭州")]
    [InlineData("gb18030", "name", "蚕豆")]
    [InlineData("big5", "姓名", "陳美麗")]
    [InlineData("shift_jis", "品名", "りんご")]
    [InlineData("euc-jp", "品名", "りんご")]
    [InlineData("ks_c_5601-1987", "도시", "부산")]
    public async Task An_encoding_is_detected_from_a_few_letters_without_a_byte_order_mark(
        string encoding, string name, string value)
    {
        var result = await Files.ReadAsync(Files.Encode($"{name},count\n{value},1000\nother,2000", encoding));

        Assert.Equal($"{name},count\n{value},1000\nother,2000", await result.CleanAsync());
        Assert.Equal(encoding, result.Report.Encoding, ignoreCase: true);
        Assert.Equal(
            !encoding.StartsWith("utf", StringComparison.Ordinal),
            result.Report.Warnings.Any(text => text.Contains("set encoding")));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public async Task A_byte_order_mark_is_obeyed_and_dropped(string encoding) =>
        Assert.Equal("é,b\n1,2", await (await Files.ReadAsync(Files.Encode("\uFEFFé,b\n1,2", encoding))).CleanAsync());

    [Theory]
    [InlineData("windows-1252")]
    [InlineData("utf-8")]
    public async Task The_first_accent_may_come_late_in_a_file(string encoding)
    {
        var file = Files.Column("city", string.Concat(Enumerable.Repeat("Oslo|", 30_000)) + "Zürich");

        Assert.EndsWith("Oslo|Zürich", await (await Files.ReadAsync(Files.Encode(file, encoding))).LastColumnAsync());
    }

    [Fact]
    public async Task A_file_with_one_invalid_byte_is_still_read_as_UTF8()
    {
        var result = await Files.ReadAsync([.. Files.Encode("n,city\n1,Zürich\n2,Köln\n3,Gen"), 0xE8, .. "ve"u8]);

        Assert.Equal("Zürich|Köln|Genève", await result.LastColumnAsync());
        Assert.Contains("1 byte", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public async Task The_encoding_override_is_obeyed() =>
        Assert.Equal(
            "Αθήνα",
            await (await Files.ReadAsync(Files.Encode("n,city\n1,Αθήνα", "windows-1253"),
                options: Files.With("encoding=cp1253"))).LastColumnAsync());

    [Theory]
    [InlineData("notes.txt", "", 0, 0, 0)]
    [InlineData("notes.txt", "one two\r\nthree 😀", 2, 4, 16)]
    [InlineData("notes.txt", "Hello there, my friend.\nIt was dark, and cold.\nNobody came, so we left.\n", 3, 14, 72)]
    [InlineData("server.log", "2024-01-01 12:00:00,123 INFO up\n2024-01-01 12:00:01,456 WARN slow\n", 2, 8, 66)]
    [InlineData("notes.txt", "Hello, world\nGoodbye, moon\nSee you, sun", 3, 7, 39)]
    [InlineData("server.log", "[2024-01-01] up\n[2024-01-02] down\n", 2, 4, 34)]
    [InlineData("prices.csv", "<!DOCTYPE html><html><body>Not Found</body></html>", 1, 3, 50)]
    [InlineData("prices.csv", "this is not a table at all\nit is just some words", 2, 12, 48)]
    [InlineData("settings.json", """{"name": "x", "keywords": ["a", "b"]}""", 1, 5, 37)]
    public async Task Text_that_is_not_a_table_is_counted(
        string name, string text, int lines, int words, int characters)
    {
        var (table, report) = await Files.ReadAsync(text, name);

        Assert.Null(table);
        Assert.Equal((FileKind.Text, new TextCounts(lines, words, characters)), (report.Kind, report.Text));
    }

    [Theory]
    [InlineData("export.txt")]
    [InlineData("export")]
    [InlineData("export.xls")]
    [InlineData("export.json")]
    public async Task A_table_is_read_whatever_its_file_is_called(string name) =>
        Assert.Equal("name,size\nAnn,1\nBob,2", await Files.CleanAsync("name\tsize\nAnn\t1\nBob\t2", name));
}
