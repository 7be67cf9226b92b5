using System.Globalization;
using CsCheck;

namespace Plotwire.Data.Tests;

public class TimeColumnTests
{
    [Theory]
    [InlineData("2024/3/22|2024.03.22|2024年3月22日|2024. 3. 22.|2024/03/22(金)|令和6年3月22日|113/03/22", "2024-03-22")]
    [InlineData("22.03.2024|22/3/2024|22-03-24", "2024-03-22")]
    [InlineData("3/22/2024|03-22-24", "2024-03-22")]
    [InlineData("22 Mar 2024|22-MAR-24|March 22nd, 2024|Fri, 22 Mar 2024|22MAR2024|2024-Mar-22", "2024-03-22")]
    [InlineData("22. März 2024|22 mars 2024|22 de marzo de 2024|sexta-feira, 22 de março de 2024", "2024-03-22")]
    [InlineData("20240322|20240322", "2024-03-22")]
    [InlineData("45373|45373.0", "2024-03-22")]
    [InlineData("22032024|22032024", "2024-03-22")]
    [InlineData("2024-03|Mar 2024|03/2024|2024M03|2024年3月", "2024-03-01")]
    [InlineData("202403|202403", "2024-03-01")]
    [InlineData("31/12/68|31-Dec-68", "1968-12-31")]
    [InlineData("2024-03-22 21:30|2024-03-22T21:30:00.000|20240322 213000|20240322T2130", "2024-03-22T21:30:00")]
    [InlineData("3/22/2024 9:30 PM|3/22/2024, 9:30:00 p.m.|Mar 22, 2024 at 9:30pm", "2024-03-22T21:30:00")]
    [InlineData("22/03/2024 21h30|22.03.2024 21.30.00|2024年3月22日 午後9時30分", "2024-03-22T21:30:00")]
    [InlineData("2024-03-22 21:30:00 US/Eastern|Fri Mar 22 21:30:00 2024", "2024-03-22T21:30:00")]
    [InlineData("45373.89583|45373.895833333336", "2024-03-22T21:30:00")]
    [InlineData("20240322213000|202403222130", "2024-03-22T21:30:00")]
    [InlineData("2024-03-22T21:30:00Z|2024-03-22 21:30:00 UTC|Fri, 22 Mar 2024 21:30:00 GMT", "2024-03-22T21:30:00Z")]
    [InlineData("1711143000|1711143000000|1711143000000000|1711143000000000000|1.711143e9", "2024-03-22T21:30:00Z")]
    [InlineData("1711143000123456700|1711143000123456789", "2024-03-22T21:30:00.1234567Z")]
    [InlineData(
        "2024-03-22T21:30+05:30|2024-03-22 21:30:00 +0530|22/Mar/2024:21:30:00 +0530", "2024-03-22T21:30:00+05:30")]
    [InlineData("2024-03-22 21:30:00-04|Fri Mar 22 2024 21:30:00 GMT-0400 (Eastern Daylight Time)",
        "2024-03-22T21:30:00-04:00")]
    [InlineData("2024-03-22 21:30 EDT|2024-03-22T21:30-04:00[America/New_York]", "2024-03-22T21:30:00-04:00")]
    public async Task Each_spelling_gives_the_same_time(string cells, string expected)
    {
        var result = await Files.ReadAsync(Files.Column("date", cells), options: Files.With("header=1"));

        Assert.Equal(cells.Split('|').Select(_ => expected), (await result.LastColumnAsync()).Split('|'));
        Assert.Empty(result.Report.Warnings);
    }

    [Theory]
    [InlineData("year", "2019|2020|2021")]
    [InlineData("date", "2019|2020|2021")]
    [InlineData("time", "1|2|3")]
    [InlineData("time", "45373.5|45374.5|45375.5")]
    [InlineData("response_time", "1711143000|1711143060|1711143120")]
    [InlineData("population", "1411143000|1411243060|1411343120")]
    [InlineData("order_id", "20240101|20240102|20240103")]
    [InlineData("amount", "20240101|20241399|20240103")]
    public async Task Numbers_that_only_resemble_times_stay_numbers(string name, string cells) =>
        Assert.IsType<NumberColumn>((await Files.TableAsync(Files.Column(name, cells))).Columns[1]);

    [Fact]
    public async Task Epochs_around_1970_keep_the_unit_of_their_column()
    {
        var result = await Files.ReadAsync(Files.Column("time", "-86400000|0|1296000000|946684800000|1711065600000"));

        Assert.Equal(
            "1969-12-31|1970-01-01|1970-01-16|2000-01-01|2024-03-22",
            (await result.LastColumnAsync()).Replace("T00:00:00Z", ""));
    }

    [Theory]
    [InlineData("12/30/49|1/3/50|6/15/99|3/22/24", "1949-12-30|1950-01-03|1999-06-15|2024-03-22")]
    [InlineData("22-Mar-24|3-Jan-50|30-Dec-49|1-Oct-28", "2024-03-22|1950-01-03|1949-12-30|1928-10-01")]
    public async Task A_history_that_reaches_back_past_1950_keeps_its_century(string cells, string expected) =>
        Assert.Equal(expected, await (await Files.ReadAsync(Files.Column("x", cells))).LastColumnAsync());

    [Theory]
    [InlineData("Jan-24|Feb-24|Mar-24", "2024-01-01|2024-02-01|2024-03-01")]
    [InlineData("Jan 24|Jan 25|Jan 26", "Jan 24|Jan 25|Jan 26")]
    public async Task Two_digits_after_a_month_are_a_year_only_where_the_months_advance(
        string cells, string expected) =>
        Assert.Equal(expected, await (await Files.ReadAsync(Files.Column("x", cells))).LastColumnAsync());

    [Theory]
    [InlineData("2024.03.04,09:30", "2024.03.04,16:05")]
    [InlineData("20240304,093000", "20240304,160500")]
    [InlineData("20240304,930", "20240304,1605")]
    [InlineData("4 Mar 2024,9:30 AM", "4 Mar 2024,4:05 PM")]
    [InlineData("45355,0.395833333", "45355,0.670138889")]
    public async Task A_separate_time_column_joins_its_dates(string first, string second) =>
        Assert.Equal(
            "time,open,high,low,close,volume\n2024-03-04T09:30:00,,,,1.0,\n2024-03-04T16:05:00,,,,2.0,",
            await Files.CleanAsync($"Date,Time,Close\n{first},1\n{second},2"));

    [Fact]
    public async Task Zones_are_ignored_with_a_warning_if_only_some_times_have_one()
    {
        var result = await Files.ReadAsync(Files.Column("x", "2024-03-22 09:00+01:00|2024-03-22 10:00"));

        Assert.Equal("2024-03-22T09:00:00|2024-03-22T10:00:00", await result.LastColumnAsync());
        Assert.Contains("Only some times", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public void A_time_formatted_by_dotnet_parses_to_the_same_time() =>
        Gen.Select(
            Gen.DateTime[new DateTime(1950, 1, 1), new DateTime(2049, 1, 1)],
            Gen.OneOf(
                "s", "r", "F", "dd/MM/yy H:mm:ss", "d.M.yyyy hh:mm:ss tt", "yyyyMMdd HHmmss", "d-MMM-yy HH:mm:ss"))
        .Sample(
            (time, format) =>
            {
                Assert.True(TimeScanner.TryParse(time.ToString(format, CultureInfo.InvariantCulture), out var scanned));
                Assert.Equal(
                    time.Ticks - (time.Ticks % TimeSpan.TicksPerSecond), scanned.TicksIn(DateOrder.DayMonthYear));
            },
            seed: AnyTable.Seed, iter: 5_000, threads: 1);
}
