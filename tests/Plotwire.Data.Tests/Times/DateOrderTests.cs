namespace Plotwire.Data.Tests;

public class DateOrderTests
{
    [Theory]
    [InlineData("01/02/2024|13/02/2024", "2024-02-01")]
    [InlineData("01/02/2024|01/13/2024", "2024-01-02")]
    [InlineData("01/02/2024|02/02/2024|05/02/2024|06/02/2024|07/02/2024|08/02/2024", "2024-02-01")]
    [InlineData("02/08/2024|02/07/2024|02/06/2024|02/05/2024|02/02/2024|02/01/2024", "2024-02-08")]
    [InlineData("01/10/2023|01/11/2023|01/12/2023|01/01/2024|01/02/2024", "2023-10-01")]
    [InlineData("11/01/2024|03/02/2024|09/02/2024|01/05/2024|07/06/2024", "2024-01-11")]
    [InlineData("18/03/24|19/03/24|20/03/24|21/03/24|22/03/24", "2024-03-18")]
    [InlineData("24/02/27|24/02/28|24/02/29|24/03/01|24/03/04", "2024-02-27")]
    [InlineData("01/01/2022|01/01/2023", "2022-01-01")]
    public async Task Evidence_in_the_column_decides_the_order_without_a_warning(string cells, string first)
    {
        var result = await Files.ReadAsync(Files.Column("when", cells));

        Assert.StartsWith(first, await result.LastColumnAsync());
        Assert.Empty(result.Report.Warnings);
    }

    [Fact]
    public async Task The_last_row_of_a_long_column_can_decide_the_order()
    {
        var cells = string.Concat(Enumerable.Repeat("01/02/2024|", 20_000)) + "13/02/2024";

        Assert.StartsWith("2024-02-01", await (await Files.ReadAsync(Files.Column("when", cells))).LastColumnAsync());
    }

    [Fact]
    public async Task Another_column_of_dates_decides_the_order()
    {
        var result = await Files.ReadAsync("booked,due\n25/01/2024,01/02/2024\n26/01/2024,01/03/2024");

        Assert.Equal("2024-02-01|2024-03-01", await result.LastColumnAsync());
        Assert.Empty(result.Report.Warnings);
    }

    [Theory]
    [InlineData("01/02/2024|01/03/2024|01/04/2024", "2024-01-02", "date_order=dmy", "2024-02-01")]
    [InlineData("05/03/2024|06/03/2024|07/03/2024", "2024-03-05", "date_order=mdy", "2024-05-03")]
    [InlineData("01.02.2024 09:00|01.02.2024 10:00", "2024-02-01", "date_order=mdy", "2024-01-02")]
    [InlineData("01022024|02022024", "2024-02-01", "date_order=mdy", "2024-01-02")]
    [InlineData("220324|230324", "2022-03-24", "date_order=dmy", "2024-03-22")]
    [InlineData("01/02/03", "2003-01-02", "date_order=dmy", "2003-02-01")]
    [InlineData("24-Jan-02|24-Jan-03|24-Jan-04", "2002-01-24", "date_order=ymd", "2024-01-02")]
    public async Task An_ambiguous_order_is_guessed_and_the_warning_names_the_override(
        string cells, string guess, string setting, string corrected)
    {
        var file = Files.Column("date", cells);
        var (guessed, overridden) =
            (await Files.ReadAsync(file), await Files.ReadAsync(file, options: Files.With(setting)));

        Assert.StartsWith(guess, await guessed.LastColumnAsync());
        Assert.Contains(setting, Assert.Single(guessed.Report.Warnings));
        Assert.StartsWith(corrected, await overridden.LastColumnAsync());
        Assert.Empty(overridden.Report.Warnings);
    }

    [Fact]
    public async Task No_run_of_weekdays_is_misread_without_a_warning()
    {
        var random = new Random(4);
        for (var round = 0; round < 300; round++)
        {
            var start = new DateOnly(2000, 1, 1).AddDays(random.Next(11_000));
            var days = Enumerable.Range(0, random.Next(3, 40)).Select(start.AddDays)
                .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
                .ToList();
            var format = random.GetItems(["dd/MM/yyyy", "M/d/yyyy", "dd-MM-yy", "MM/dd/yy", "yy/MM/dd"], 1)[0];

            var result =
                await Files.ReadAsync(Files.Column("when", string.Join('|', days.Select(day => day.ToString(format)))));

            var isRight = await result.LastColumnAsync() == string.Join('|', days.Select(day => day.ToString("O")));
            Assert.True(
                isRight || result.Report.Warnings.Any(text => text.Contains("date_order")),
                $"{format} from {start:O}, {days.Count}");
        }
    }
}
