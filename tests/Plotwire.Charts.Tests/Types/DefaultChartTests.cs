namespace Plotwire.Charts.Tests;

public sealed class DefaultChartTests
{
    [Theory]
    [InlineData("entity_year_value.csv", "Line", "Northland: 50 57 64 71 78 85; Southland: 80 ", "")]
    [InlineData("durations.csv", "Line", "Avg. visit length: 151 190 115 125", "")]
    [InlineData("ids_drawn_as_series.csv", "Line", "Amount: 25.5 61 18.75 90.1", "")]
    [InlineData("ledger_group_by_description.csv", "Bar", "Amount: -70.5 -51.75 -70.4", "Daily sum")]
    [InlineData("metadata_pairs_on_top.csv", "Line", "Widget output index: 4.8 4.9", "Nov – Dec 2024")]
    [InlineData("open_ended_label.csv", "Bar", "Households: 410 220 190 60 25", "")]
    [InlineData("quarters_long.csv", "Line", "Northland: 100 102 104 106; Southland: 98 ", "Q1 – Q4 2024")]
    [InlineData("sales_last_row_wins.csv", "Line", "East: 355 90; West: 170 110", "Sum")]
    [InlineData("year_drawn_as_value.csv", "Line", "Farming: 4.1 4.5 4.9 4.4; Retail: 6.1 ", "")]
    [InlineData("years_as_columns.csv", "Line", "Northland: 500 512 524 ", "2010 – 2024")]
    [InlineData("flag_b_column_lost.tsv", "Line", "IX,AA: 101 103 104; ", "")]
    public void A_file_with_no_options_gives_its_chart(string file, string kind, string values, string subtitle) =>
        Expect(Table(file), kind, values, subtitle);

    [Theory]
    [InlineData("Day,Calls\nWed,3\nMon,8\nTue,7", "Bar", "Calls: 8 7 3", "")]
    [InlineData("Year,Month,Day,Rain\n2024,2,28,1.5\n2024,2,29,2\n2024,3,1,0", "Line", "Rain: 1.5 2 0", "1 Mar 2024")]
    [InlineData(
        "Year,Q,Sold\n2023,Q3,1\n,Q4,2\n2024,Q1,3\n,Q2,4\n,Q3,5\n,Q4,6",
        "Line", "Sold: 1 2 3 4 5 6", "Q4 2024")]
    [InlineData("Year,Spend\n2019-20,5\n2020-21,6\n2021-22,7", "Line", "Spend: 5 6 7", "2019-20 – 2021-22")]
    [InlineData("Town,Sales\nAsh,5\nTotal,12\nElm,7", "Bar", "Sales: 5 7", "Without 'Total'")]
    [InlineData("Answer,n\nYes,50\nNo,20\nMaybe,15\nNever,10\nOther,5", "Bar", "n: 50 20 15 10 5", "")]
    [InlineData("Page,Views\n/a,5\n/b,6\n/c,7\n,18", "Bar", "Views: 5 6 7", "")]
    [InlineData(
        "Date,Side,Amount\n2025-01-01,D,5\n2025-01-01,C,9\n2025-01-01,D,2\n2025-01-02,D,4",
        "Bar", "D: 7 4; C: 9 0", "")]
    [InlineData(
        "Date,Currency,Amount\n2025-01-01,EUR,5\n2025-01-01,EUR,6\n2025-01-01,JPY,900\n2025-01-03,EUR,7",
        "Bar", "Amount: 11 0 7", "Currency: EUR")]
    [InlineData(
        "Year,Country,Sex,Rate\n2020,A,All,5\n2020,A,Men,6\n2020,B,All,7\n2020,B,Men,8\n2021,A,All,1\n"
            + "2021,A,Men,2\n2021,B,All,3\n2021,B,Men,4",
        "Line", "A: 5 1; B: 7 3", "Sex: All")]
    [InlineData(
        "Country,Year,Hours\nA,2001,5.5\nB,2001,6.5\nA,2004,7.5\nC,2009,8.5\nD,2004,1.5",
        "Bar", "Hours: 6.5 7.5 8.5 1.5", "latest Year")]
    public void A_table_with_no_options_gives_its_chart(string csv, string kind, string values, string subtitle) =>
        Expect(DrawnValues.Csv(csv), kind, values, subtitle);

    [Fact]
    public void Measures_of_very_different_sizes_get_panels()
    {
        using var drawing = Draw("", Table("mixed_scales.csv"));

        Assert.Equal(
            ["Clicks", "Impressions", "CTR", "Position"],
            drawing.Axes.Panels.Select(panel => Assert.Single(panel.Legend).Name));
        Assert.All(Enumerable.Range(0, 4), panel => Assert.True(drawing.SideTexts(panel).Count >= 2));
    }

    [Fact]
    public void Dots_whose_values_span_many_powers_of_ten_get_a_log_axis()
    {
        var rows = Enumerable.Range(0, 40).Select(row => $"{Math.Pow(1.5, row):F2},{1.5 + (row * 7 % 23)}");

        using var drawing = Draw("", DrawnValues.Csv($"orbit,mass\n{string.Join('\n', rows)}"));

        Assert.Equal((true, false), (((NumberAxis)drawing.Axes.X).IsLog, ((NumberAxis)drawing.Axes.Main.Y).IsLog));
    }

    [Theory]
    [InlineData("Year,Mean,Uncertainty\n2020,1.5,0.1\n2021,2.5,0.2\n2022,3.5,0.1", "'Uncertainty' is not drawn.")]
    [InlineData("Town,2020,2021,2022,Area\nAsh,1,2,3,9.5\nElm,4,5,6,7.5", "'Area' is not drawn.")]
    public void A_measure_that_is_not_drawn_is_named_in_a_warning(string csv, string warning) =>
        Assert.StartsWith(warning, Assert.Single(Render("", DrawnValues.Csv(csv)).Warnings));

    [Fact]
    public void A_chart_of_amounts_in_several_currencies_says_that_they_are_not_converted()
    {
        using var drawing = Draw("", DrawnValues.Csv("Shop,Amount\nAsh,$10\nAsh,€20\nElm,£5\nElm,$7\nOak,$1"));

        Assert.Contains("Mixed units, not converted", drawing.Figure.Subtitle);
    }

    [Fact]
    public void With_too_many_series_the_largest_are_drawn_and_the_subtitle_says_so()
    {
        var rows = from year in Enumerable.Range(2020, 3)
                   from place in Enumerable.Range(1, 100)
                   select $"Place {place},{year},{place}.5";

        using var drawing = Draw("'subtitle': 'Ours'", DrawnValues.Csv($"Place,Year,Rate\n{string.Join('\n', rows)}"));

        Assert.Equal("Ours · The 8 largest of 100", drawing.Figure.Subtitle);
        Assert.Equal(Enumerable.Range(93, 8).Select(n => $"Place {n}"), drawing.Figure.Legend.Select(one => one.Name));
    }

    [Theory]
    [InlineData(
        "quarters_long.csv",
        "'type': 'bar', 'x': 'GEO', 'y': 'Value', 'filter': {'TIME': '2024Q1'}", "Value: 100 98 99")]
    [InlineData(
        "durations.csv",
        "'y': 'Avg. visit length', 'filter': {'Avg. visit length': '00:03:10'}", "Avg. visit length: 190")]
    [InlineData("entity_year_value.csv", "'type': 'bar', 'x': 'Year', 'y': 'Output'", "Output: 130 133 ")]
    [InlineData("ids_drawn_as_series.csv", "'y': 'Account No.'", "Account No.: 4400123456 ")]
    public void A_job_that_names_its_columns_draws_them(string file, string job, string values)
    {
        var table = Table(file).Table;
        var rows = ToJson(job).TryGetProperty("filter", out var filter)
            ? RowFilter.Parse(filter).Apply(table, now: default)
            : table;

        Assert.StartsWith(values, DrawnValues.Of(job, new ChartData(rows)));
    }

    [Fact]
    public void Durations_and_flagged_figures_that_are_stored_as_text_are_drawn()
    {
        var table = new Table(
            new TextColumn("Team", new[] { "Ash", "Elm" }),
            new TextColumn("Duration", new[] { "00:02:31", "01:00:00" }),
            new TextColumn("Index", new[] { "103 b", "98" }));

        Assert.Equal("Duration: 151 3600; Index: 103 98", DrawnValues.Of("", new ChartData(table)));
    }

    private static ChartData Table(string file) =>
        Load(Checkout.PathOf($"tests/Plotwire.Data.Tests/Fixtures/Tables/{file}"));

    private static void Expect(ChartData data, string kind, string values, string subtitle)
    {
        using var drawing = Draw("", data);

        Assert.Equal($"{kind} chart", drawing.Figure.Kind);
        Assert.StartsWith(values, DrawnValues.Of("", data));
        Assert.Contains(subtitle, drawing.Figure.Subtitle ?? "");
    }
}
