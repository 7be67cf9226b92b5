namespace Plotwire.Charts.Tests;

/// <summary>Small jobs for which a chart could easily look correct but show wrong values.</summary>
public sealed class CorrectValueTests
{
    private const string Dates = "'date': ['2024-01-01', '2024-01-31', '2024-02-28']";
    private const string Afternoons =
        "'data': {'t': ['2024-01-03T21:00Z', '2024-01-04T21:00Z', '2024-01-05T21:00Z', '2024-01-08T21:00Z'], "
        + "'v': [1, 2, 3, 4]}";

    private const string Sales =
        "'x': 't', 'data': {'t': ['2024-01-01', '2024-01-01', '2024-01-04', '2024-01-05'], "
        + "'g': ['a', 'b', 'a', 'a'], 'v': [5, 5, 7, null], 'id': [1, 2, 3, 4]}";

    [Theory]
    [InlineData("2024-01-03", 0, 0)]
    [InlineData("2024-01-04", 1, 1)]
    [InlineData("2024-01-03T15:00Z", 0, 0)]
    [InlineData("2024-01-04T15:00Z", 1, 1)]
    [InlineData("2024-01-06", 3, 2)]
    public void A_date_maps_to_its_daily_bar_whatever_the_hour_of_the_bar(string x, int bar, int lastOfRange)
    {
        using var drawing = Draw($"'type': 'bar', {Afternoons}");
        var at = new AnnotationCoordinate("x", x, null);

        Assert.Equal(bar, drawing.Axes.X.Locate(at));
        Assert.Equal(bar - 0.5, drawing.Axes.X.Locate(at, RangeEnd.Start));
        Assert.Equal(lastOfRange + 0.5, drawing.Axes.X.Locate(at, RangeEnd.End));
    }

    [Theory]
    [InlineData("'type': 'line'")]
    [InlineData("'type': 'bar', 'gaps': true")]
    public void A_date_maps_to_that_days_point_on_a_continuous_time_axis(string type)
    {
        using var drawing = Draw($"{type}, 'vlines': ['2024-01-03'], {Afternoons}");

        Assert.Empty(drawing.Warnings);
        Assert.Equal(
            2, drawing.Axes.ValuesAt!(drawing.Axes.X.Locate(new AnnotationCoordinate("x", "2024-01-04", null))).Max);
    }

    [Theory]
    [InlineData("", "'A': [100, 200, 200], 'B': [null, 50, 50]", 0, 0)]
    [InlineData("'interval': '1mo',", "'A': [100, 150, 150], 'B': [10, 10, 10]", 50, 0)]
    [InlineData("'interval': '1y',", "'A': [100, 200, 300], 'B': [null, 10, 8]", 50, -20)]
    public void A_comparison_starts_at_the_first_date_on_which_all_symbols_have_a_close(
        string options, string closes, int a, int b)
    {
        using var drawing = Draw($"'type': 'comparison', {options} 'data': {{{Dates}, {closes}}}");

        Assert.Equal([a, b], drawing.Axes.Main.Tags.Select(tag => Math.Round(tag.Value, 9)));
    }

    [Theory]
    [InlineData("'aggregate': 'count'", "2 0 0 1 1")]
    [InlineData("'aggregate': 'count', 'group': 'g'", "1 0 0 1 1; 1 0 0 0 0")]
    [InlineData("'aggregate': 'count', 'group': 'g', 'gaps': false", "1 1 1; 1 0 0")]
    [InlineData("'aggregate': 'count', 'log_scale': true", "2 NaN NaN 1 1")]
    [InlineData("'aggregate': 'distinct', 'y': 'v'", "1 0 0 1 0")]
    [InlineData("'aggregate': 'sum', 'y': 'v'", "10 0 0 7 NaN")]
    [InlineData("'aggregate': 'mean', 'y': 'v'", "5 7 NaN")]
    public void Counts_and_sums_fall_to_zero_where_there_are_no_rows(string options, string expected) =>
        Assert.Equal(expected, LinesOf($"'interval': '1d', {options}, {Sales}"));

    [Fact]
    public void Too_many_empty_steps_are_skipped_with_a_warning()
    {
        var image = Render(
            "'type': 'line', 'interval': '1s', 'aggregate': 'count', 'data': {'t': ['2000-01-01', '2024-01-01']}");

        Assert.Contains("more than 1,000,000 1-second steps", Assert.Single(image.Warnings));
    }

    [Theory]
    [InlineData("", "count|a (right)|b (right)")]
    [InlineData("'group': 'g',", "q: count|q: a (right)|q: b (right)")]
    public void Bars_that_count_rows_keep_their_second_axis(string group, string legend)
    {
        using var drawing = Draw(
            $"'type': 'bar', 'x': 's', {group} 'y2': ['a', 'b'], "
            + "'data': {'s': ['p'], 'g': ['q'], 'a': [1], 'b': [2]}");

        Assert.Equal(legend.Split('|'), drawing.Figure.Legend.Select(entry => entry.Name));
    }

    [Theory]
    [InlineData("10, 11, 12", "100, 100, 100", "300")]
    [InlineData("10, 11, 14, 13, 10, 9, 10", "1, 2, 4, 8, 16, 32, 64", "120")]
    public void A_point_and_figure_column_has_the_volume_of_all_its_bars(string closes, string volumes, string last)
    {
        var dates = string.Join(", ", closes.Split(',').Select((_, day) => $"'2024-01-0{day + 1}'"));

        using var drawing = Draw(
            "'type': 'pnf', 'box_size': 1, 'volume': true, "
            + $"'data': {{'date': [{dates}], 'close': [{closes}], 'volume': [{volumes}]}}");

        Assert.Equal(last, drawing.Axes.Panels[1].Legend[0].Value);
    }

    [Theory]
    [InlineData("America/New_York", "4h", "2024-03-10T05:00Z", "3 4 1")]
    [InlineData("America/New_York", "2h", "2024-03-10T05:00Z", "2 1 2 2 1")]
    [InlineData("America/New_York", "240m", "2024-11-03T04:00Z", "5 3")]
    [InlineData("America/New_York", "1h", "2024-11-03T04:00Z", "1 1 1 1 1 1 1 1")]
    [InlineData("Europe/Berlin", "2h", "2024-10-26T22:00Z", "2 3 2 1")]
    [InlineData("Europe/Berlin", "2h", "2024-03-30T23:00Z", "2 1 2 2 1")]
    [InlineData("America/Sao_Paulo", "1d", "2018-11-04T00:00Z", "3 5")]
    public void Intervals_follow_local_time_across_daylight_saving_changes(
        string zone, string interval, string from, string counts)
    {
        var first = DateTimeOffset.Parse(from, System.Globalization.CultureInfo.InvariantCulture).UtcDateTime;
        var hours = Enumerable.Range(0, 8).Select(hour => first.AddHours(hour)).ToList();
        var times = string.Join(", ", hours.Select(hour => $"'{hour:s}Z'"));
        var job = $"'timezone': '{zone}', 'interval': '{interval}', 'aggregate': 'count', 'data': {{'t': [{times}]}}";

        var time = Spec(job).Time;
        var starts = time.Interval!.Value.Split([.. hours.Select(hour => hour.Ticks)], WallClock.In(time.Zone!))!;

        Assert.Equal(counts, LinesOf(job));
        Assert.Equal(counts, string.Join(' ', starts.Zip([.. starts.Skip(1), 8], (start, end) => end - start)));
    }

    [Theory]
    [InlineData("'k': ['a', 'a', 'b'], 'p': [1, 9, 2], 'q': [1, 1, 1]")]
    [InlineData("'x': ['a', 'a', 'b'], 'y': ['c', 'c', 'c'], 'value': [1, 9, 2]")]
    public void A_heatmap_warns_when_it_merges_rows_and_the_job_has_no_aggregate(string data)
    {
        var warning = Assert.Single(Render($"'type': 'heatmap', 'data': {{{data}}}").Warnings);

        Assert.Contains("is repeated in rows 1 and 2: the mean", warning);
        Assert.Empty(Render($"'type': 'heatmap', 'aggregate': 'max', 'data': {{{data}}}").Warnings);
    }

    [Fact]
    public void A_heatmap_takes_the_column_called_value() => Assert.Contains(
        "from 30 to 70",
        Render("'type': 'heatmap', 'data': {'x': ['a', 'b'], 'y': ['c', 'c'], 'n': [1, 2], 'value': [30, 70]}")
            .AltText);

    [Fact]
    public void Repeated_x_values_are_split_into_series_by_a_text_column_or_give_a_warning()
    {
        const string Years = "'year': [2020, 2021, 2020, 2021], 'v': [1, 2, 90, 91]";

        var unnamed = Render($"'type': 'line', 'x': 'year', 'data': {{{Years}}}");

        Assert.Equal("1 2; 90 91", LinesOf($"'x': 'year', 'data': {{{Years}, 'c': ['A', 'A', 'B', 'B']}}"));
        Assert.Contains("is 2020 in rows 1 and 3", Assert.Single(unnamed.Warnings));
    }

    [Theory]
    [InlineData(1100)]
    [InlineData(1202)]
    public void One_fraction_near_the_end_of_the_data_makes_an_axis_non_integer(int row)
    {
        var values = NumberWriter.Sequence(1203);
        values[row] += 0.5;

        using var drawing = Draw(
            "'type': 'line'", new ChartData(new Table(new NumberColumn("x", values), new NumberColumn("y", values))));

        Assert.False(((NumberAxis)drawing.Axes.X).IsInteger);
        Assert.False(((NumberAxis)drawing.Axes.Main.Y).IsInteger);
    }

    [Theory]
    [InlineData("stacked_bar", "'k': ['p', 'q'], 'a': [1, 2], 'b': [3, 4], 'c': [-1, -1]", "q", 6)]
    [InlineData("stacked_area", "'k': ['p', 'q'], 'a': [1, 2], 'b': [3, 4]", "p", 4)]
    [InlineData("comparison", Dates + ", 'A': [100, 150, 300], 'B': [10, 10, 10]", "2024-01-31", 50)]
    [InlineData("scatter", "'x': [9, 2, 5, 2], 'y': [90, 20, 50, 25]", "2", 25)]
    [InlineData("box", "'k': ['p', 'p', 'q', 'q'], 'v': [1, 3, 8, 9]", "p", 3)]
    [InlineData("histogram", "'v': [1, 2, 2, 3, 3, 3]", "2", 2)]
    public void An_annotation_without_y_uses_the_data_value_at_its_x(string type, string data, string x, double top)
    {
        using var drawing = Draw(
            $"'type': '{type}', 'annotations': [{{'type': 'sell', 'x': '{x}'}}], 'data': {{{data}}}");
        var at = new AnnotationCoordinate("x", x, int.TryParse(x, out var number) ? number : null);

        Assert.Empty(drawing.Warnings);
        Assert.Equal(top, drawing.Axes.ValuesAt!(drawing.Axes.X.Locate(at)).Max);
    }

    [Fact]
    public void A_marker_with_no_data_value_at_its_x_warns_that_it_needs_a_y()
    {
        var image = Render(
            "'type': 'heatmap', 'annotations': [{'type': 'buy', 'x': 'p'}], 'data': {'k': ['a'], 'p': [1], 'q': [2]}");

        Assert.Contains("needs a 'y'", Assert.Single(image.Warnings));
    }

    [Fact]
    public void Volume_is_not_drawn_on_the_axis_of_its_price() =>
        Assert.Equal("1 2 3", LinesOf($"'data': {{{Dates}, 'close': [1, 2, 3], 'volume': [9000, 5000, 7000]}}"));

    /// <summary>The values of the series that a line or a sparkline draws.</summary>
    private static string LinesOf(string job) => string.Join(
        "; ",
        LineChart.Read(new ChartRequest(Spec(job), DataOf(job, [])))
            .Series.Select(series => string.Join(' ', series.Ys.ToArray())));
}
