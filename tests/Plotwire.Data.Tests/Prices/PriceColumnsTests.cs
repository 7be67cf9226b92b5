namespace Plotwire.Data.Tests;

public class PriceColumnsTests
{
    private const string Bars = "time,open,high,low,close,volume\n2024-03-21,10.0,12.0,9.0,11.0,500";

    [Theory]
    [InlineData(" DATE , open_price,HighPrice,Low Price,Close (USD),Shares Traded")]
    [InlineData("Datum,Eröffnung,Tageshoch,Tagestief,Schluss,Stück")]
    [InlineData("Date,Ouverture,Plus haut,Plus bas,Clo\u0302ture,Volume")]
    [InlineData("Fecha,Apertura,Máximo,Mínimo,Último,Vol.")]
    [InlineData("Data,Abertura,Máxima,Mínima,Fechamento,Volume")]
    [InlineData("交易日期,开盘价(元),最高价(元),最低价(元),收盘价(元),成交量（手）")]
    [InlineData("日付,始値,高値,安値,終値,出来高")]
    [InlineData("t,o,h,l,c,v")]
    [InlineData("Index,ACME.Open,ACME.High,ACME.Low,ACME.Close,ACME.Volume")]
    [InlineData("Ｄａｔｅ,Ｏｐｅｎ,Ｈｉｇｈ,Ｌｏｗ,Ｃｌｏｓｅ,Ｖｏｌｕｍｅ")]
    public async Task Roles_are_found_in_any_spelling_and_language(string header) =>
        Assert.Equal(Bars, await Files.CleanAsync($"{header}\n2024-03-21,10,12,9,11,500"));

    [Theory]
    [InlineData("Prev Close,Adj Close,Close (adjusted),Turnover,Quote Volume,Open Interest")]
    [InlineData("Last,VWAP,52 Week High,Value,Volume %,Avg Volume")]
    [InlineData("前收盘,昨收,調整後終値,成交额,売買代金,Umsatz")]
    public async Task Similar_names_get_no_price_role_even_when_they_come_first(string others) =>
        Assert.Equal(
            Bars,
            await Files.CleanAsync($"{others},Date,Open,High,Low,Close,Volume\n1,2,3,4,5,6,2024-03-21,10,12,9,11,500"));

    [Theory]
    [InlineData("Date,Adj Close,Turnover\n2024-03-21,1,2")]
    [InlineData("date,product,price,quantity\n2024-03-21,nail,1,2")]
    [InlineData("date,price,quantity\n2024-03-21,1,2")]
    [InlineData("date,high,low\n2024-03-21,12,3")]
    [InlineData("date,a,b,c\n2024-03-21,1,2,3")]
    [InlineData("date,open,close\n2024-03-21,09:00,17:00")]
    [InlineData("2024-03-21,12,55,3,1013\n2024-03-22,14,60,2,1009")]
    public async Task Other_tables_are_not_price_tables(string file) =>
        Assert.Null(PriceColumns.Find(await Files.TableAsync(file)));

    [Fact]
    public async Task A_volume_column_that_equals_quantity_times_price_is_skipped_as_turnover() =>
        Assert.Equal(
            Bars,
            await Files.CleanAsync("Date,Open,High,Low,Close,Volume USD,Volume BTC\n2024-03-21,10,12,9,11,5450,500"));

    [Theory]
    [InlineData("2024-03-21,10,12,9,11,500")]
    [InlineData("2024-03-21,9,12,10,11,500")]
    [InlineData("2024-03-21,10,11,12,9,500")]
    [InlineData("ACME,20240321,10,12,9,11,10.7,500")]
    [InlineData("45372,10,12,9,11,500")]
    public async Task Bars_without_a_header_are_recognised_by_their_highs_and_lows(string row)
    {
        var result = await Files.ReadAsync(row);

        Assert.Equal(Bars, await result.CleanAsync());
        Assert.Contains("set columns", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public async Task The_columns_override_moves_a_role() =>
        Assert.EndsWith(
            ",,,,1.5,",
            await Files.CleanAsync(
                "Date,Close,Adj Close\n2024-03-21,2,1.5", options: Files.With("columns=close=Adj Close")));

    [Fact]
    public async Task Of_tickers_side_by_side_the_first_is_taken_with_a_warning()
    {
        var result = await Files.ReadAsync("""
            Price,Close,Close,High,High,Low,Low,Open,Open,Volume,Volume
            Ticker,C,LOW,C,LOW,C,LOW,C,LOW,C,LOW
            Date,,,,,,,,,,
            2024-03-21,11,21,12,22,9,19,10,20,500,600
            """);

        Assert.Equal(Bars, await result.CleanAsync());
        Assert.Contains(result.Report.Warnings, text => text.Contains("2 series"));
    }

    [Fact]
    public async Task Bars_are_ordered_by_instant_across_a_change_of_offset() =>
        Assert.Equal(
            "time,open,high,low,close,volume\n2024-11-03T01:30:00-04:00,,,,1.0,\n2024-11-03T01:00:00-05:00,,,,2.0,",
            await Files.CleanAsync("Time,Close\n2024-11-03 01:00:00-05:00,2\n2024-11-03 01:30:00-04:00,1"));

    [Fact]
    public async Task Several_symbols_keep_their_column_and_their_order_within_a_day() =>
        Assert.Equal(
            "time,open,high,low,close,volume,symbol\n2024-01-02,,,,2.0,,A\n2024-01-02,,,,4.0,,B\n2024-01-03,,,,1.0,,A",
            await Files.CleanAsync("Ticker,Date,Close\nA,2024-01-03,1\nA,2024-01-02,2\nB,2024-01-02,4"));

    [Theory]
    [InlineData("2024-03-08 00:00:00-05:00|2024-03-11 00:00:00-04:00|2024-03-12 00:00:00-04:00")]
    [InlineData("1709856000|1710115200|1710201600")]
    [InlineData("2024-03-08 16:00|2024-03-11 16:00|2024-03-12 13:00")]
    public async Task Daily_bars_are_printed_as_dates(string cells) =>
        Assert.Equal(
            "time,open,high,low,close,volume\n2024-03-08,,,,0.0,\n2024-03-11,,,,1.0,\n2024-03-12,,,,2.0,",
            await Files.CleanAsync(Files.Column("Date", cells).Replace("row", "Close")));

    [Fact]
    public async Task A_repeated_time_is_kept_with_a_warning() =>
        Assert.Equal(
            ["Kept 1 row with the same time as the row before, first at 2024-01-02."],
            (await Files.ReadAsync("Date,Close\n2024-01-02,1\n2024-01-02,2")).Report.Warnings);
}
