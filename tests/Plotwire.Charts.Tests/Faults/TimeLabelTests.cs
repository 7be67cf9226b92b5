namespace Plotwire.Charts.Tests;

public sealed class TimeLabelTests
{
    private const string NewYork = "['2020-08-11 04:00-04:00', '2020-08-11 04:01-04:00', '2020-08-11 04:02-04:00']";

    [Theory]
    [InlineData("close", "", "04:00")]
    [InlineData("close", "'timezone': 'UTC',", "08:00")]
    [InlineData("close", "'timezone': 'Asia/Tokyo',", "17:00")]
    [InlineData("load", "", "04:00")]
    [InlineData("load", "'timezone': '+05:30',", "13:30")]
    public void A_time_is_labelled_as_written_unless_a_zone_is_given(string column, string zone, string first)
    {
        using var drawing = Draw($"{zone} 'data': {{'time': {NewYork}, '{column}': [1, 2, 3]}}");

        Assert.Equal(first, drawing.BottomTexts[0]);
    }

    [Fact]
    public void The_timezone_option_does_not_shift_dates_or_times_without_an_offset()
    {
        using var dates = Draw(
            "'timezone': 'America/Los_Angeles', 'data': {'date': ['2020-01-06', '2020-01-07'], 'close': [1, 2]}");
        using var times = Draw(
            "'timezone': 'Asia/Tokyo', 'data': {'time': ['2020-01-06 09:30', '2020-01-06 09:31'], 'close': [1, 2]}");

        Assert.Equal(["6 Jan", "7 Jan"], dates.BottomTexts);
        Assert.Equal(["09:30", "09:31"], times.BottomTexts);
        Assert.StartsWith("'timezone' has no effect", Assert.Single(times.Warnings));
    }

    [Fact]
    public void The_hour_that_repeats_when_summer_time_ends_is_two_bars_in_true_order()
    {
        const string Times =
            "['2020-11-01T01:00-05:00', '2020-11-01T00:00-04:00', '2020-11-01T01:00-04:00', '2020-11-01T02:00-05:00']";

        using var drawing = Draw($"'interval': '1h', 'data': {{'time': {Times}, 'close': [3, 1, 2, 4]}}");

        Assert.Equal(["00:00", "01:00", "01:00", "02:00"], drawing.BottomTexts);
        Assert.Equal(drawing.Dots.OrderByDescending(dot => dot.Y), drawing.Dots);
        Assert.Empty(drawing.Warnings);
    }

    [Theory]
    [InlineData("false", 1)]
    [InlineData("true", 3)]
    public void Monday_is_drawn_next_to_Friday_unless_gaps_is_set(string gaps, int distance)
    {
        var prices = new ChartData(Generated.Prices(Generated.Weekdays(3, new DateTime(2020, 1, 9)), seed: 1));

        using var drawing = Draw($"'gaps': {gaps}", prices);

        float[] centers = [.. drawing.Bodies().Select(body => body.MidX)];
        Assert.Equal(distance, (centers[2] - centers[1]) / (centers[1] - centers[0]), 0.02);
        Assert.Equal(centers[1], drawing.Labels.Single(label => label.Line.Text == "10 Jan").Box.MidX, 1.5);
        Assert.Equal(centers[2], drawing.Labels.Single(label => label.Line.Text == "13 Jan").Box.MidX, 1.5);
    }

    [Fact]
    public void Ninety_dates_in_600_pixels_are_labelled_by_month()
    {
        using var drawing = Draw("'width': 600", Generated.Prices(90));

        Assert.Equal(["2020", "Feb", "Mar", "Apr", "May"], drawing.BottomTexts);
        drawing.AssertLabelsFit();
    }

    [Fact]
    public void A_range_includes_the_whole_of_its_last_day_in_the_jobs_zone()
    {
        const string Data =
            "'data': {'time': ['2020-01-05T23:00Z', '2020-01-06T00:00Z', '2020-01-06T23:59Z', '2020-01-07T00:00Z'], "
            + "'close': [1, 2, 3, 4]}";
        const string Range = "'data_source_params': {'start_date': '2020-01-06', 'end_date': '2020-01-06'}";

        Assert.Contains("from 2.00 to 3.00", Render($"{Range}, {Data}").AltText);
        Assert.Contains("from 1.00 to 2.00", Render($"'timezone': 'Europe/Paris', {Range}, {Data}").AltText);
    }

    [Fact]
    public void A_resampled_bar_includes_no_rows_from_before_the_start_date()
    {
        var prices = Generated.Prices(60);

        using var drawing = Draw(
            "'interval': '1mo', 'data_source_params': {'start_date': '2020-02-27', 'end_date': '2020-02-29'}", prices);

        Assert.Equal(prices.Values("volume")[41..43].Sum(), drawing.Axes.Panels[1].Y.Extent.Max);
    }

    [Fact]
    public void Trades_become_candles_at_an_interval()
    {
        const string Times =
            "['2020-01-06 09:30:05', '2020-01-06 09:30:05', '2020-01-06 09:30:40', '2020-01-06 09:31:10']";

        using var drawing = Draw(
            $"'type': 'candlestick', 'interval': '1m', 'data': {{'time': {Times}, 'price': [5, 9, 6, 7], "
            + $"'volume': [1, 2, 3, 4]}}");

        Assert.Equal(2, drawing.Bodies().Count);
        Assert.Equal((9, 6), (drawing.Axes.Main.Y.Extent.Max, drawing.Axes.Panels[1].Y.Extent.Max));
        Assert.Empty(drawing.Warnings);
    }

    [Fact]
    public void Daily_bars_cannot_be_made_hourly() =>
        Assert.Equal(
            "The data is daily, so it cannot be made hourly.",
            Assert.Single(Render("'interval': '1h'", Generated.Prices(9)).Warnings));
}
