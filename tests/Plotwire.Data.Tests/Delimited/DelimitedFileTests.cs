using CsCheck;
using nietras.SeparatedValues;

namespace Plotwire.Data.Tests;

public class DelimitedFileTests
{
    [Theory]
    [InlineData("name,size\r\nAnn,1.5\r\nBob,2\r\n")]
    [InlineData("name;size\rAnn;1,5\rBob;2")]
    [InlineData("name\tsize\r\r\nAnn\t1,5\r\r\nBob\t2\u001A")]
    [InlineData("name|size\nAnn|1.5\nBob|2")]
    [InlineData("name   size\n Ann    1.5\n Bob \t  2")]
    [InlineData("# name size\nAnn 1.5\nBob 2")]
    [InlineData("sep=~\nname~size\nAnn~1.5\nBob~2")]
    [InlineData("\"name\", \"size\"\n\"Ann\" , \"1,5\"\n=\"Bob\", \"2\"")]
    [InlineData("\"name,size\"\n\"Ann,\"\"1,5\"\"\"\n\"Bob,2\"")]
    [InlineData("| name | size |\n|---|--:|\n| Ann | 1.5 |\n| Bob | 2 |")]
    [InlineData(" name | size\n------+-----\n Ann  |  1.5\n Bob  |    2\n(2 rows)")]
    public async Task The_dialect_is_found_from_the_text(string file) =>
        Assert.Equal("name,size\nAnn,1.5\nBob,2", await Files.CleanAsync(file));

    [Theory]
    [InlineData("Wert\n1,5\n2,25\n3", "1.5|2.25|3")]
    [InlineData("when\nJan 5, 2024\nJan 6, 2024", "2024-01-05|2024-01-06")]
    [InlineData("2024-01-05 10:00\n2024-01-06 11:00", "2024-01-05T10:00:00|2024-01-06T11:00:00")]
    [InlineData("city\nOslo\nNew York\nRome", "Oslo|New York|Rome")]
    public async Task A_single_column_is_not_split(string file, string expected)
    {
        var result = await Files.ReadAsync(file);

        Assert.Single(result.Table!.Columns);
        Assert.Equal(expected, await result.LastColumnAsync());
    }

    [Theory]
    [InlineData("5\" pipe", "5\" pipe")]
    [InlineData("\"5\"\" pipe\"", "5\" pipe")]
    [InlineData("\"the \"best\" pipe\"", "the \"best\" pipe")]
    [InlineData("\"never closed", "\"never closed")]
    [InlineData("\"two,\r\n\r\nlines\"", "two,\n\nlines")]
    public async Task A_stray_quote_does_not_affect_the_rows_after_it(string field, string expected)
    {
        var table = await Files.TableAsync($"id,item,size\n1,{field},2\n2,nail,3\n3,\"bolt\",4\n4,nut,5");

        Assert.Equal([expected, "nail", "bolt", "nut"], ((TextColumn)table.Columns[1]).Values.ToArray());
    }

    [Fact]
    public void Well_formed_records_split_as_they_do_in_Sep() =>
        Gen.Char["ab,\"\n"].Array[1, 6].Select(letters => new string(letters)).Array[1, 5].Sample(
            fields =>
            {
                var record = string.Join(',', fields.Select(field => $"\"{field.Replace("\"", "\"\"")}\""));
                using var sep = Sep.New(',')
                    .Reader(options => options with { HasHeader = false, Unescape = true }).FromText(record);
                var splitter = new FieldSplitter(',');

                Assert.True(sep.MoveNext() && splitter.Split(record));
                Assert.Equal(
                    sep.Current[..].ToStringsArray(),
                    Enumerable.Range(0, splitter.Count).Select(index => splitter[index].ToString()));
            },
            seed: AnyTable.Seed, iter: 2_000, threads: 1);
}
