using Plotwire.Input;

namespace Plotwire.Charts.Tests;

/// <summary>Rows that other renderers draw wrongly or refuse.</summary>
public sealed class MessyPriceDataTests
{
    private const string Days = "'date': ['2020-01-06', '2020-01-07', '2020-01-08']";

    [Theory]
    [InlineData("line", "close")]
    [InlineData("area", "close")]
    [InlineData("line", "visitors")]
    [InlineData("sparkline", "visitors")]
    public void A_missing_value_is_a_gap_and_a_warning(string type, string column)
    {
        using var drawing = Draw($"'type': '{type}', 'data': {{{Days}, '{column}': [10, null, 12]}}");

        Assert.Empty(drawing.Lines);
        Assert.Equal(2, drawing.Dots.Distinct().Count());
        Assert.Equal($"'{column}' is missing in row 2: left as a gap.", Assert.Single(drawing.Warnings));
    }

    [Fact]
    public void A_candle_without_a_close_leaves_a_gap_and_does_not_affect_the_y_axis()
    {
        using var drawing = Draw(
            $"'data': {{{Days}, 'open': [11, 500, 11], 'high': [11, 900, 12], 'low': [10, 1, 11], "
            + $"'close': [10, null, 12]}}");

        Assert.Equal(2, drawing.Bodies().Count);
        Assert.Equal(["6 Jan", "7 Jan", "8 Jan"], drawing.BottomTexts);
        Assert.Equal((10, 12), (drawing.Axes.Main.Y.Extent.Min, drawing.Axes.Main.Y.Extent.Max));
    }

    [Fact]
    public void An_infinite_value_counts_as_missing()
    {
        var data = new ChartData(new Table(Generated.Column("rate", [1, 2, double.PositiveInfinity, 3, 4])));

        using var drawing = Draw("'type': 'line'", data);

        Assert.Equal(2, drawing.Lines.Count);
        Assert.Contains("row 3", Assert.Single(drawing.Warnings));
    }

    [Theory]
    [InlineData("'indicators': ['sma:5', 'rsi', 'macd']")]
    [InlineData("'type': 'renko'")]
    [InlineData("'type': 'line', 'y': 'volume'")]
    [InlineData("'type': 'bar', 'interval': '1w'")]
    [InlineData(
        "'indicators': ['ema:3'], 'data_source_params': {'start_date': '2020-06-01', 'end_date': '2020-08-01'}")]
    public void The_order_of_the_rows_makes_no_difference(string job)
    {
        var prices = Generated.Prices(200);
        var expected = Render(job, prices).Bytes.ToArray();

        Assert.Equal(expected, Render(job, prices.Rows(Enumerable.Range(0, 200).Reverse())).Bytes.ToArray());
        Assert.Equal(
            expected, Render(job, prices.Rows(Enumerable.Range(0, 200).Select(i => i * 77 % 200))).Bytes.ToArray());
    }

    [Fact]
    public void A_repeated_date_uses_the_last_price_and_the_warning_names_both_rows()
    {
        var twice = Render("'data': {'date': ['2020-01-07', '2020-01-06', '2020-01-07'], 'close': [99, 10, 12]}");
        var once = Render("'data': {'date': ['2020-01-06', '2020-01-07'], 'close': [10, 12]}");

        Assert.Equal(once.Bytes.ToArray(), twice.Bytes.ToArray());
        Assert.Equal("2020-01-07 is repeated in rows 1 and 3: the last is used.", Assert.Single(twice.Warnings));
    }

    [Fact]
    public void A_line_of_a_named_column_uses_the_last_row_of_a_date_and_says_so()
    {
        var data = DrawnValues.Csv("date,visitors\n2020-01-07,99\n2020-01-06,10\n2020-01-07,12");

        using var drawing = Draw("'y': 'visitors'", data);

        Assert.Equal("visitors: 10 12", DrawnValues.Of("'y': 'visitors'", data));
        Assert.StartsWith("Last row of each time", drawing.Figure.Subtitle);
        Assert.Equal("2020-01-07 is repeated in rows 1 and 3: the last is used.", Assert.Single(drawing.Warnings));
    }

    [Theory]
    [InlineData("9, 12, 10, 11", "its open 9 below its low 10", 9, 12)]
    [InlineData("11, 12, 10, 13", "its close 13 above its high 12", 10, 13)]
    [InlineData("11, 10, 12, 11", "its high 10 below its low 12", 10, 12)]
    [InlineData("null, 12, 10, 11", "no open", 10, 12)]
    public void A_bar_with_inconsistent_prices_is_drawn_with_a_warning(
        string prices, string problem, double low, double high)
    {
        var cells = prices.Split(", ");
        var columns =
            $"'open': [11, {cells[0]}], 'high': [11, {cells[1]}], 'low': [11, {cells[2]}], 'close': [11, {cells[3]}]";

        using var drawing = Draw($"'data': {{'date': ['2015-03-04', '2015-03-05'], {columns}}}");

        Assert.Equal(2, drawing.Bodies().Count);
        Assert.Equal((low, high), (drawing.Axes.Main.Y.Extent.Min, drawing.Axes.Main.Y.Extent.Max));
        Assert.StartsWith($"The bar of 2015-03-05, row 2, has {problem}", Assert.Single(drawing.Warnings));
    }

    [Fact]
    public void A_real_SPY_bar_that_opens_below_its_low_is_named_in_a_warning()
    {
        var job = "'data_source_params': {'symbol': 'SPY', 'start_date': '2015-03-01', 'end_date': '2015-03-20'}";

        var image = Render(job, Load(Checkout.Reference("data/spy-daily.csv")));

        Assert.Contains("2015-03-05", Assert.Single(image.Warnings));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_bar_that_closes_at_its_open_has_a_body_of_one_unit(int scale)
    {
        using var drawing = Draw(
            $"'scale': {scale}, 'data': {{'open': [10], 'high': [11], 'low': [9], 'close': [10]}}");

        Assert.Equal(1, Assert.Single(drawing.Bodies()).Height);
    }

    [Fact]
    public void Volume_bars_are_as_wide_as_their_candles_however_short_the_interval()
    {
        DateTime[] minutes = [.. Enumerable.Range(30, 3).Select(minute => new DateTime(2020, 1, 6, 9, minute, 0))];
        var theme = Theme.Light;

        foreach (var gaps in (string[])["false", "true"])
        {
            using var drawing = Draw($"'gaps': {gaps}", new ChartData(Generated.Prices(minutes, seed: 1)));

            var volumes = drawing.RectsIn(1, theme.Pale(theme.Up), theme.Pale(theme.Down));
            Assert.Equal(3, volumes.Count);
            Assert.Equal(
                drawing.Bodies().Select(box => (box.Left, box.Right)), volumes.Select(box => (box.Left, box.Right)));
        }
    }

    [Fact]
    public void Too_many_bars_are_merged_to_a_named_interval_and_averages_still_count_days()
    {
        var prices = Generated.Prices(5000);

        using var drawing = Draw("'width': 800, 'subtitle': 'Mine'", prices);

        Assert.StartsWith("Mine · Quarterly · 1 Jan 2020 – ", drawing.Figure.Subtitle);
        Assert.Equal(77, drawing.Bodies().Count);
        var average = drawing.Figure.Legend[1];
        Assert.Equal(
            ("SMA 20 (daily)", $"{prices.Values("close")[^20..].Average():0.00}"), (average.Name, average.Value));
    }

    [Fact]
    public void A_merged_bar_has_the_first_open_the_extremes_the_last_close_and_the_summed_volume()
    {
        var days = new PriceBars
        {
            Times = new(Generated.Weekdays(5).Select(day => day.Ticks).ToArray(), WallClock.AsWritten, Interval.Day),
            Open = new double[] { 5, 6, double.NaN, 7, 8 },
            High = new double[] { 9, 7, double.NaN, 8, 12 },
            Low = new double[] { 4, 3, double.NaN, 6, 7 },
            Close = new double[] { 6, 7, double.NaN, 8, 11 },
            Volume = new double[] { 1, 2, 4, 8, double.NaN },
        };

        var weeks = MergedPriceBars.By(new Interval(1, TimeUnit.Week), days).Bars;

        Assert.Equal(
            [5, 7, 9, 12, 3, 6, 7, 11, 7, 8],
            (double[])
                [.. weeks.Open.Span, .. weeks.High.Span, .. weeks.Low.Span, .. weeks.Close.Span, .. weeks.Volume.Span]);
        Assert.Equal(new DateTime(2020, 1, 6), weeks.Times!.Last);
    }

    [Fact]
    public void A_table_of_several_symbols_is_never_drawn_as_one_series()
    {
        const string Data =
            "'data': {'date': ['2020-01-06', '2020-01-06', '2020-01-07', '2020-01-07'], "
            + "'symbol': ['A', 'B', 'A', 'B'], "
            + "'open': [1, 50, 2, 60], 'high': [1, 50, 2, 60], 'low': [1, 50, 2, 60], 'close': [1, 50, 2, 60]}";

        Assert.Contains("A +100.0% and B +20.0%", Render(Data).AltText);
        Assert.Contains(
            "from 50.00 to 60.00",
            Render($"'data_source_params': {{'dataset': 'all', 'symbol': 'b'}}, {Data}").AltText);
        Assert.Contains("only the first is drawn", Assert.Single(Render($"'type': 'ohlc', {Data}").Warnings));
        Assert.Equal("empty_range", ErrorOf($"'data_source_params': {{'dataset': 'all', 'symbol': 'C'}}, {Data}").Code);
    }
}
