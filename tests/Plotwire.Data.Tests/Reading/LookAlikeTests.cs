namespace Plotwire.Data.Tests;

/// <summary>Values that are easily mistaken for another type.</summary>
public class LookAlikeTests
{
    [Theory]
    [InlineData("x", "1,200.50 Cr|20.00 Dr|3.00 CR", "1200.5|-20|3", null)]
    [InlineData("Balance", "1,200.50 Cr|300.00 Cr", "1200.5|300", "as a credit, and not")]
    [InlineData("Market cap", "1.5 Cr|300 Cr", "15000000|3000000000", "as a crore, and not")]
    [InlineData("x", "R$ 2,5 mi|R$ 3,5 bi", "2500000|3500000000", null)]
    [InlineData("x", "2.5 mi|3.5 mi", "2.5|3.5", null)]
    [InlineData("x", "400m|5k", "400000000|5000", "were read as thousands")]
    [InlineData("x", "1.5|2.5*|3.5 (p)|4.5[1]|5.5 e|: c|6", "1.5|2.5|3.5|4.5|5.5||6", "from 4 numbers")]
    [InlineData("x", "10.5p|11p", "10.5|11", "from 2 numbers")]
    [InlineData("x", "/Date(1704153600000)/|/Date(0+0100)/", "2024-01-02T00:00:00Z|1970-01-01T00:00:00Z", null)]
    [InlineData("x", "20240102;093000|20240102 170000123", "2024-01-02T09:30:00|2024-01-02T17:00:00.123", null)]
    [InlineData("x", "2024-01-02 09:30:00 +0100 WAT", "2024-01-02T09:30:00+01:00", null)]
    [InlineData("x", "2010-11|2010-12|2011-01", "2010-11-01|2010-12-01|2011-01-01", null)]
    [InlineData("x", "13/01/2567|14/01/2567", "2024-01-13|2024-01-14", "Buddhist")]
    [InlineData("Date of birth", "13/01/45|14/02/08|15/03/72", "1945-01-13|2008-02-14|1972-03-15", "19xx")]
    public async Task Ambiguous_values_are_read_correctly_and_guesses_get_a_warning(
        string name, string cells, string expected, string? warning)
    {
        var result = await Files.ReadAsync(Files.Column(name, cells));

        Assert.Equal(expected, await result.LastColumnAsync());
        Assert.Equal(warning is null ? 0 : 1, result.Report.Warnings.Count);
        Assert.Contains(warning ?? "", string.Concat(result.Report.Warnings));
    }

    [Theory]
    [InlineData("x", "12345E107|594918104|459200101")]
    [InlineData("x", "192.168.100.200|172.217.168.110")]
    [InlineData("x", "2009-10|2010-11|2011-12")]
    [InlineData("x", "720p|1080p")]
    [InlineData("Sort Code", "20-11-45|20-11-45")]
    [InlineData("version", "10.1.12|10.2.11|11.1.10")]
    public async Task A_code_that_looks_like_a_number_or_a_date_stays_text(string name, string cells)
    {
        var result = await Files.ReadAsync(Files.Column(name, cells));

        Assert.Equal(cells.Split('|'), Assert.IsType<TextColumn>(result.Table!.Columns[^1]).Values.ToArray());
    }

    [Theory]
    [InlineData("date,time,n\n2024-01-02,09:00-10:00,1", "date,n\n2024-01-02T09:00:00,1")]
    [InlineData("date,time,n\n2024-01-02,09:00-05:00,1", "date,n\n2024-01-02T09:00:00-05:00,1")]
    [InlineData(
        "date,time\n2024-01-02,23:10\n2024-01-03,22:45\n2024-01-04,25:30",
        "date,time\n2024-01-02,1390\n2024-01-03,1365\n2024-01-04,1530")]
    [InlineData(
        "date a b\n2024-01-02 09:30 1 2\n2024-01-02 09:31 3 4",
        "date,a,b\n2024-01-02T09:30:00,1,2\n2024-01-02T09:31:00,3,4")]
    [InlineData("country,2023\na,5\nb,6", "country,2023\na,5\nb,6")]
    [InlineData("k,a,b\nw,1,2\nx,3,4\nk,b,a\ny,6,5\nk,a,b\nz,7,8", "k,a,b\nw,1,2\nx,3,4\ny,5,6\nz,7,8")]
    public async Task Each_value_stays_with_its_column(string file, string expected) =>
        Assert.Equal(expected, await Files.CleanAsync(file));

    [Fact]
    public async Task A_second_table_is_not_read_under_the_names_of_the_first()
    {
        const string First = "date,rate\n2024-01-02,1\n2024-01-03,2\n2024-01-04,3";
        const string Second = "date,fee\n2024-01-03,0.1";
        const string Both = $"{First}\n\nFees\n{Second}";

        var result = await Files.ReadAsync(Both);

        Assert.Equal(First, await result.CleanAsync());
        Assert.Contains("header=7", Assert.Single(result.Report.Warnings));
        Assert.Equal(Second, await Files.CleanAsync(Both, options: Files.With("header=7")));
    }

    [Theory]
    [InlineData("phone", "612 345 678|699 000 111")]
    [InlineData("account no", "612 345 678|699 000 111")]
    [InlineData("revenue", "612345678|699000111")]
    public async Task Grouped_digits_stay_text_if_the_column_name_suggests_a_code(string name, string expected) =>
        Assert.Equal(
        expected, await (await Files.ReadAsync($"who,{name}\na,612 345 678\nb,699 000 111")).LastColumnAsync());

    [Theory]
    [InlineData("20240105|20240102|20240109", 1)]
    [InlineData("20240102|20240105|20240109", 0)]
    public async Task Eight_digits_under_a_vague_name_are_dates_with_a_warning_unless_in_order(
        string cells, int warnings)
    {
        var result = await Files.ReadAsync(Files.Column("batch", cells));

        Assert.IsType<TimeColumn>(result.Table!.Find("batch"));
        Assert.Equal(warnings, result.Report.Warnings.Count(warning => warning.Contains("eight-digit")));
    }

    [Theory]
    [InlineData("2024-01-02 09:00-10:00|2024-01-02 10:00-11:00", TimeKind.Local)]
    [InlineData("2024-01-02 09:00-10:00|2024-01-03 09:00-10:00", TimeKind.Offset)]
    [InlineData("2024-03-09 00:00-05:00|2024-03-11 00:00-04:00", TimeKind.Offset)]
    public async Task An_offset_that_changes_with_the_time_of_day_is_the_end_of_a_period(string cells, TimeKind kind) =>
        Assert.Equal(
            kind, Assert.IsType<TimeColumn>((await Files.TableAsync(Files.Column("slot", cells))).Find("slot")).Kind);

    [Fact]
    public async Task The_only_list_in_a_single_record_is_read_with_a_warning()
    {
        var result = await Files.ReadAsync("""{"name": "a", "age": 3, "scores": [1, 2, 3, 4, 5]}""", "data.json");

        Assert.Contains("left out the values beside it", Assert.Single(result.Report.Warnings));
    }
}
