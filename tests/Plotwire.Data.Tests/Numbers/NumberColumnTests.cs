namespace Plotwire.Data.Tests;

public class NumberColumnTests
{
    [Theory]
    [InlineData("1.5|-2|+3|.5|5.|-0", "1.5|-2|3|0.5|5|-0")]
    [InlineData("1,5|2,25|3", "1.5|2.25|3")]
    [InlineData("1,234.5|12,345,678|999", "1234.5|12345678|999")]
    [InlineData("1.234,5|12.345.678|1.000", "1234.5|12345678|1000")]
    [InlineData("1 234,5|1\u00A0000|12\u202F345", "1234.5|1000|12345")]
    [InlineData("1'234.50|12’345", "1234.5|12345")]
    [InlineData("12,34,567.5|1,00,000", "1234567.5|100000")]
    [InlineData("$1.50|-$2|$-3|($4.25)|$ 5", "1.5|-2|-3|-4.25|5")]
    [InlineData("R$ 1.234,50|R$ 2,00", "1234.5|2")]
    [InlineData("12,50 €|1.000 €", "12.5|1000")]
    [InlineData("Rs.5|Rs. 1,200.5", "5|1200.5")]
    [InlineData("0.10%|-5 %|+2%", "0.1|-5|2")]
    [InlineData("17.51M|760.00K|1.1B|2T|3.5m", "17510000|760000|1100000000|2000000000000|3500000")]
    [InlineData("1,5 Mio.|2,25 Mrd.", "1500000|2250000000")]
    [InlineData("1.5万|2亿", "15000|200000000")]
    [InlineData("1e3|1.5E-7|2E+02", "1000|0.00000015|200")]
    [InlineData("−1.5|2.5-|△3", "-1.5|-2.5|-3")]
    [InlineData("１２．５|３", "12.5|3")]
    [InlineData("1.5 m|2 m", "1.5|2")]
    [InlineData("1|null|N/A|-|NaN|#DIV/0!|.|inf|", "1||||||||")]
    public async Task Numbers_are_read_as_people_write_them(string cells, string expected)
    {
        var result = await Files.ReadAsync(Files.Column("x", cells));

        Assert.IsType<NumberColumn>(result.Table!.Columns[1]);
        Assert.Equal(expected, await result.LastColumnAsync());
        Assert.Empty(result.Report.Warnings);
    }

    [Theory]
    [InlineData("01234|98765|10115")]
    [InlineData("9007199254740993|1")]
    [InlineData("123456789012345678901234|1")]
    [InlineData("+4915112345678|+4930123456")]
    [InlineData("1.2.3|1.10.0|2.0.1")]
    [InlineData("10.0.0.1|192.168.1.20")]
    [InlineData("5 kg|300 g")]
    [InlineData("1M|3M|6M|1Y")]
    [InlineData("1st|2nd|3rd")]
    [InlineData("1.50|2024-01-02 09:30:00|2,5|a|b|c|d")]
    public async Task Values_that_would_lose_information_as_numbers_stay_text(string cells)
    {
        var table = await Files.TableAsync(Files.Column("x", cells));

        Assert.Equal(cells.Split('|'), Assert.IsType<TextColumn>(table.Columns[1]).Values.ToArray());
    }

    [Fact]
    public async Task The_last_row_of_a_long_column_can_decide_its_decimal_mark()
    {
        var result =
            await Files.ReadAsync(Files.Column("x", string.Concat(Enumerable.Repeat("1.234|", 40_000)) + "1.234.567"));

        Assert.Equal(1234, ((NumberColumn)result.Table!.Columns[1]).Values.Span[0]);
        Assert.Empty(result.Report.Warnings);
    }

    [Theory]
    [InlineData("a;b\n1,5;1.234\n2,5;2.000", "1234|2000")]
    [InlineData("a;b\n1.5;1.234\n2.5;2.000", "1.234|2")]
    [InlineData("a,b\nx,1.234\ny,2.000", "1.234|2")]
    public async Task The_rest_of_the_file_decides_an_ambiguous_decimal_mark(string file, string expected)
    {
        var result = await Files.ReadAsync(file);

        Assert.Equal(expected, await result.LastColumnAsync());
        Assert.Empty(result.Report.Warnings);
    }

    [Theory]
    [InlineData("a,b\nx,\"1,234\"\ny,\"2,500\"", "1234|2500", "decimal=comma", "1.234|2.5")]
    [InlineData("a;b\nx;1,234\ny;2,500", "1.234|2.5", "decimal=point", "1234|2500")]
    [InlineData("a;b\nx;1.234\ny;987", "1234|987", "decimal=point", "1.234|987")]
    public async Task An_ambiguous_decimal_mark_gets_a_warning_that_names_the_override(
        string file, string guess, string setting, string corrected)
    {
        var (guessed, overridden) =
            (await Files.ReadAsync(file), await Files.ReadAsync(file, options: Files.With(setting)));

        Assert.Equal((guess, corrected), (await guessed.LastColumnAsync(), await overridden.LastColumnAsync()));
        Assert.Contains(setting, Assert.Single(guessed.Report.Warnings));
        Assert.Empty(overridden.Report.Warnings);
    }

    [Fact]
    public async Task Mixed_currencies_get_a_warning() =>
        Assert.Contains(
            "mixes $ and €", Assert.Single((await Files.ReadAsync(Files.Column("x", "$1|€2"))).Report.Warnings));

    [Theory]
    [InlineData("DE|NA|null", "DE|NA|")]
    [InlineData("male|NA|None|-", "male||None|")]
    public async Task In_a_text_column_only_unambiguous_markers_mean_missing(string cells, string expected) =>
        Assert.Equal(expected, await (await Files.ReadAsync(Files.Column("x", cells))).LastColumnAsync());
}
