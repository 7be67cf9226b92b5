using System.Globalization;

namespace Plotwire.Data.Tests;

public sealed class RoleTests
{
    [Theory]
    [InlineData("ids_drawn_as_series.csv", "time identifier identifier measure", "A line of 'Amount'")]
    [InlineData("entity_year_value.csv", "category period measure", "A line of 'Output' for each 'Entity'")]
    [InlineData("year_drawn_as_value.csv", "category date_part date_part measure time", "A line of 'rate' for each")]
    [InlineData("ledger_group_by_description.csv", "time free_text measure", "Bars with the sum of 'Amount'")]
    [InlineData("quarters_long.csv", "period category measure", "A line of 'Value' for each 'GEO'")]
    public async Task A_report_gives_the_roles_and_the_reason_for_the_chart(string file, string roles, string reason)
    {
        var report = (await Files.ReadAsync(Files.Fixture($"Tables/{file}"), file)).Report;

        Assert.Equal(roles.Split(' '), report.Columns.Select(column => column.Role));
        Assert.StartsWith(reason, report.ChartReason);
    }

    [Theory]
    [InlineData("Town,Men,Women,Total\nAsh,5,6,11\nElm,7,9,16", "category measure measure total")]
    [InlineData(
        "Rank,Town,lat,lon,People\n1,Ash,5.1,6.2,900\n2,Elm,7.3,9.4,800",
        "identifier category identifier identifier measure")]
    [InlineData(
        "Jahr;Quartal;Umsatz\n2023;4. Quartal;5\n2024;1. Quartal;6\n2024;2. Quartal;7",
        "date_part date_part measure")]
    public async Task A_column_gets_its_role_from_its_values(string file, string roles) =>
        Assert.Equal(roles.Split(' '), (await Files.ReadAsync(file)).Report.Columns.Select(column => column.Role));

    [Fact]
    public void Every_spelling_of_a_period_gives_its_start()
    {
        var random = new Random(1);
        for (var round = 0; round < 500; round++)
        {
            var (year, quarter, month, week) =
                (random.Next(1960, 2040), random.Next(1, 5), random.Next(1, 13), random.Next(1, 53));
            Expect(
                new DateTime(year, (quarter * 3) - 2, 1),
                TimeStep.Quarter,
                $"{year}Q{quarter}|{year}-Q{quarter}|Q{quarter} {year}|{quarter}Q{year % 100:00}|T{quarter} {year}"
                + $"|{quarter}. Quartal {year}|{year}年第{quarter}季度|Q{quarter} FY{year}");
            Expect(new DateTime(year, month, 1), TimeStep.Month, $"{year}M{month:00}|{year}年{month}月");
            Expect(
                ISOWeek.ToDateTime(year, week, DayOfWeek.Monday),
                TimeStep.Week,
                $"{year}W{week:00}|{year}-W{week:00}|Week {week}, {year}|KW {week} {year}");
            Expect(new DateTime(year, 1, 1), TimeStep.Year, $"FY{year}|{year}/{(year + 1) % 100:00}|{year}-{year + 1}");
        }

        static void Expect(DateTime start, TimeStep length, string spellings) => Assert.All(
            spellings.Split('|'),
            text => Assert.Equal(new Period(start.Ticks, length), PeriodText.Parse(text)!.Value with
            {
                KeepsName = false,
            }));
    }

    [Theory]
    [InlineData("2024Q5")]
    [InlineData("2023-W53")]
    [InlineData("18-24")]
    [InlineData("2000+")]
    [InlineData("Room 2024")]
    public void Text_that_only_resembles_a_period_is_not_parsed(string text) => Assert.Null(PeriodText.Parse(text));

    [Fact]
    public void A_formatted_duration_parses_to_the_same_value()
    {
        var random = new Random(2);
        for (var round = 0; round < 2000; round++)
        {
            var span = TimeSpan.FromMilliseconds(random.Next(-999_999, 999_999) * (round % 2 == 0 ? 1 : 1000));

            Assert.Equal(span.TotalSeconds, DurationText.Parse(DurationText.Format(span))!.Value.Seconds, 3);
        }
    }
}
