namespace Plotwire.Data.Tests;

public sealed class OrdinaryTableTests
{
    [Theory]
    [InlineData("date_hour_as_epoch.csv", 5, "\n2025-03-09T22:00:00,14\n")]
    [InlineData("descriptions_above_codes.csv", 4, "time,Bakers ; Persons,Brewers ; Persons\n2024-03-01,53,23")]
    [InlineData("duration_named_time.csv", 4, "Date,Distance,Time\n2025-05-01,5,1591\n")]
    [InlineData("durations.csv", 4, "151\n2025-03-02,190\n2025-03-03,115\n2025-03-04,125")]
    [InlineData("flag_b_column_lost.tsv", 6, "101,103,104\n")]
    [InlineData("footer_word_kept.csv", 5, "Eli,clerk,47,2018-05-14")]
    [InlineData("header_lost_percentiles.csv", 6, "Stat,Latency,Errors\nmean,31.5,2\nmin,12,0\n50%,28,1")]
    [InlineData("hhmm_tab_header.txt", 6, "2025-02-03T09:05:00,410.0,415.0,408.0,412.0,2600")]
    [InlineData("libreoffice_empty_tail.xlsx", 3, "Item,Stock,Price")]
    [InlineData("metadata_pairs_on_top.csv", 6, "Title,Widget output index\n2023,4.1\n")]
    [InlineData("open_ended_label.csv", 5, "\n4 or more,25")]
    [InlineData("parquet_rle_boolean.parquet", 4, "1.5,true\n2.5,true\n4,false\n3,true")]
    [InlineData("price_row_without_volume.csv", 11, "\n2025-01-08,28.0,30.0,27.0,29.0,\n")]
    [InlineData("workbook_at_zip_root.xlsx", 3, "Item,Stock,Price")]
    public async Task A_file_gives_its_rows(string file, int rows, string part)
    {
        var result = await Files.ReadAsync(Files.Fixture($"Tables/{file}"), file);

        Assert.Equal(rows, result.Report.Rows);
        Assert.Contains(part, await result.CleanAsync());
    }

    [Theory]
    [InlineData("formulas_cached_zero.xlsx", "Every formula in the workbook has 0 stored")]
    [InlineData("flag_b_column_lost.tsv", "from 5 numbers in column '2020'")]
    public async Task Values_that_may_be_wrong_get_a_warning(string file, string warning) => Assert.Contains(
        warning, Assert.Single((await Files.ReadAsync(Files.Fixture($"Tables/{file}"), file)).Report.Warnings));

    [Theory]
    [InlineData("Time", "26:42|1:06:06|0:59", "1602|3966|59")]
    [InlineData("Best lap", "1:23.5|1:22.25", "83.5|82.25")]
    [InlineData("Hours worked", "7:30|8:15|--:--", "27000|29700|")]
    [InlineData("x", "1h 5m|45m|2h|1d 2h", "3900|2700|7200|93600")]
    [InlineData("x", "PT1H2M|PT30S", "3720|30")]
    [InlineData("x", "0 days 00:02:31|1 days 00:00:00", "151|86400")]
    [InlineData("Start", "09:30|10:15", "09:30|10:15")]
    [InlineData("departure_time", "23:50:00|25:10:00", "23:50:00|25:10:00")]
    [InlineData("x", "14:30:00|16:00:10", "14:30:00|16:00:10")]
    [InlineData("x", "<0.5|1.2|≥ 30|~4", "0.5|1.2|30|4")]
    [InlineData("x", "12.5¹|3.5 1)|7.1 [note 2]|9.5E|[x]", "12.5|3.5|7.1|9.5|")]
    [InlineData("x", "103 b|98 bp|90 e", "103|98|90")]
    [InlineData("x", "$ (1,200.50)|$ -|$ 30.00|12.00 dr", "-1200.5||30|-12")]
    [InlineData("Date", "09/16/2020 as of 09/15/2020|09/17/2020", "2020-09-16|2020-09-17")]
    [InlineData("x", "720p|1080p|480p", "720p|1080p|480p")]
    public async Task Durations_footnotes_and_accounting_formats_are_read(string name, string cells, string expected) =>
        Assert.Equal(expected, await (await Files.ReadAsync(Files.Column(name, cells))).LastColumnAsync());

    [Theory]
    [InlineData(",a,b\ncount,9,9\nmean,5.2,7.1\nmin,1,2\n25%,4,5\nmax,9,13", "index,a,b\ncount,9,9\n")]
    [InlineData("Age,n\nUnder 1,4\n1,5\n2,6\n3,7\n4,8\n5+,9", "Under 1,4\n1,5\n2,6\n3,7\n4,8\n5+,9")]
    [InlineData("Town,2015,2016*,2017\nAsh,5,6,7\nElm,8,9,10", "Town,2015,2016*,2017\nAsh,5,6,7")]
    [InlineData("Day,Mean\n2024-01-01,1.5,2.5\n2024-01-02,3.5,4.5", "Day,Mean,column_3\n2024-01-01,1.5,2.5")]
    [InlineData(
        "ok\tHi\nok\t\"Yes\nno\tWhy\nok\tSo\"\nok\tBye\nok\tNo",
        "column_1,column_2\nok,Hi\nok,\"\"\"Yes\"\nno,Why")]
    [InlineData("id,text,n\n1,\"a, b\nc, d\",5\n2,e,6", "1,\"a, b\nc, d\",5")]
    public async Task No_header_or_row_is_lost(string file, string part) =>
        Assert.Contains(part, await Files.CleanAsync(file));

    [Fact]
    public async Task Durations_stored_as_text_merge_with_newer_numeric_durations()
    {
        const string Header = "Date,Visit length\n";
        var stored = await Files.ReadAsync(
            Header + "2025-03-01,00:02:31", options: Files.With("text_columns=Visit length"));

        var merged = TableMerge.ByTime(stored.Table!, await Files.TableAsync(Header + "2025-03-02,00:03:10"));

        Assert.Equal(Header + "2025-03-01,151\n2025-03-02,190", await merged.CleanAsync());
    }
}
