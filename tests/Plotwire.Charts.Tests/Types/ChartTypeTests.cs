namespace Plotwire.Charts.Tests;

public sealed class ChartTypeTests
{
    private static readonly SKColor[] Palette = Theme.Light.Palette;

    [Theory]
    [InlineData("'open': [1], 'high': [2], 'low': [1], 'close': [2]", "Candlestick chart")]
    [InlineData("'day': ['2020-01-01', '2020-01-02'], 'visits': [1, 2]", "Line chart")]
    [InlineData("'year': [2019, 2020, 2021], 'sales': [5, 3, 4]", "Line chart")]
    [InlineData("'fruit': ['fig', 'pear'], 'sold': [1, 2]", "Bar chart")]
    [InlineData("'answer': ['yes', 'no', 'yes']", "Bar chart")]
    [InlineData("'height': [171, 164, 180], 'weight': [70, 61, 82]", "Scatter plot")]
    [InlineData("'latency': [3, 1, 4, 1, 5]", "Histogram")]
    [InlineData("'team': ['a', 'a', 'a', 'a', 'b', 'b', 'b', 'b'], 'score': [1, 2, 3, 4, 5, 6, 7, 8]", "Box plot")]
    public void Without_a_type_the_chart_type_is_chosen_from_the_columns(string columns, string kind) =>
        Assert.StartsWith(kind, Render($"'data': {{{columns}}}").AltText);

    [Fact]
    public void A_candlestick_job_gets_its_title_volume_last_price_and_alt_text()
    {
        const string Data =
            "'date': ['2017-01-03', '2017-01-04'], 'open': [9, 10], 'high': [11, 13], 'low': [8, 10], "
            + "'close': [10, 12], 'volume': [5, 6]";

        using var drawing = Draw(
            $"'chart_type': 'financial_candlestick', 'data_source_params': {{'symbol': 'SPY'}}, 'data': {{{Data}}}");

        Assert.Superset(
            new HashSet<string> { "SPY Stock Price", "Volume", "12.00", "+20.00%" }, drawing.Texts.ToHashSet());
        Assert.Equal(
            "Candlestick chart titled 'SPY Stock Price': prices, 3 Jan to 4 Jan 2017, "
            + "closing from 10.00 to 12.00 (+20.00%), "
            + "with a low of 8.00 and a high of 13.00.",
            drawing.Figure.AltText);
    }

    [Fact]
    public void A_hollow_candle_is_coloured_by_the_close_before_and_filled_by_its_own_open()
    {
        using var drawing = Draw(
            "'type': 'hollow_candle', 'data': {'open': [9, 5], 'high': [10, 8], 'low': [9, 5], 'close': [10, 8]}");

        var second = drawing.RectsIn(0, Theme.Light.Down).FindAll(box => box.Height > 100);
        Assert.Equal([1, 1], second.Select(side => side.Width));
    }

    [Theory]
    [InlineData("renko", "10, 12.5, 11.2, 10, 9.9", "U U D")]
    [InlineData("renko", "0.1, 0.3, 0.2, 0.4", "U U U", 0.1)]
    [InlineData("pnf", "10, 14, 12, 15, 12, 11, 13", "U U U U U D D D D")]
    public void Boxes_follow_the_close_and_need_a_full_reversal_to_turn(
        string type, string closes, string expected, double box = 1)
    {
        using var drawing = Draw($"'type': '{type}', 'box_size': {box}, 'data': {{'close': [{closes}]}}");

        // An X is two strokes, of which one falls to the right.
        var colors = type == "renko"
            ? drawing.Rects.Where(rect => rect.Box is { Width: > 20, Height: > 20 }).Select(rect => rect.Color)
            : drawing.Lines.Where(line => line.Points.Length > 2 || line.Points[0].Y < line.Points[1].Y)
                .Select(line => line.Pen.Color);
        Assert.Equal(expected, string.Join(' ', colors.Select(color => color == Theme.Light.Up ? 'U' : 'D')));
    }

    [Fact]
    public void A_comparison_joins_by_date_and_starts_where_all_symbols_have_begun()
    {
        ChartData Symbol(string name, string dates, string closes) =>
            DataOf($"'data': {{'date': [{dates}], 'close': [{closes}]}}", [])[0] with { Name = name };

        using var drawing = Draw(
            "",
            Symbol("A", "'2020-01-06', '2020-01-07', '2020-01-08', '2020-01-09'", "1, 10, 11, 12"),
            Symbol(
                "B", "'2020-01-10T16:00-05:00', '2020-01-09T16:00-05:00', '2020-01-07T16:00-05:00'", "100, 150, 200"));

        var (a, b) = (drawing.Lines[0].Points, drawing.Lines[1].Points);
        Assert.Equal((a[0], a[2].X), (b[0], b[1].X));
        Assert.Equal(["+20.0%", "−50.0%"], drawing.Figure.Legend.Select(entry => entry.Value));
        Assert.Equal(["7 Jan", "8 Jan", "9 Jan", "10 Jan"], drawing.BottomTexts);
    }

    [Theory]
    [InlineData("")]
    [InlineData("'bins': 10,")]
    public void A_histogram_of_equal_values_is_one_bin(string bins)
    {
        using var drawing = Draw($"'type': 'histogram', {bins} 'data': {{'values': [0, 0, 0]}}");

        Assert.Equal([3], ((BinMark)drawing.Axes.Main.Marks[0].Mark).Counts);
    }

    [Theory]
    [InlineData("10", "1, 2, 2, 3", new double[] { 1, 0, 0, 0, 0, 2, 0, 0, 0, 1 })]
    [InlineData("4", "0, 0.1, 0.2, 0.3, 0.4", new double[] { 1, 1, 1, 2 })]
    [InlineData("[0, 10, 100]", "0, 10, 100, 101", new double[] { 1, 2 })]
    public void A_bin_includes_its_lower_edge_and_the_last_bin_also_its_upper_edge(
        string bins, string values, double[] counts)
    {
        using var drawing = Draw($"'type': 'histogram', 'bins': {bins}, 'data': {{'values': [{values}]}}");

        Assert.Equal(counts, ((BinMark)drawing.Axes.Main.Marks[0].Mark).Counts);
    }

    [Fact]
    public void A_box_has_interpolated_quartiles_and_whiskers_that_stop_short_of_outliers()
    {
        var column = Generated.Column("y", [4, 1, 3, 2, 5, 100, double.NaN]);

        var box = BoxStatistics.Of(new RowSelection(new Table(column)), column)!;

        Assert.Equal(
            [1, 2.25, 3.5, 4.75, 5, 100], (double[])[box.Low, box.Q1, box.Median, box.Q3, box.High, .. box.Outliers]);
    }

    [Fact]
    public void Stacked_bars_put_positive_values_above_zero_and_negative_values_below()
    {
        using var drawing = Draw("'type': 'stacked_bar', 'data': {'q': ['Q1'], 'a': [2], 'b': [-1], 'c': [3]}");

        var (a, b, c) =
            (drawing.RectsIn(0, Palette[0])[0], drawing.RectsIn(0, Palette[1])[0], drawing.RectsIn(0, Palette[2])[0]);
        Assert.Equal((a.Top, a.Bottom), (c.Bottom, b.Top));
        Assert.Equal(1.5, c.Height / a.Height, 0.02);
    }

    [Theory]
    [InlineData("'type': 'bar', 'horizontal': true")]
    [InlineData("'type': 'barh', 'x': 'sold', 'y': 'fruit'")]
    public void Horizontal_bars_run_from_zero_with_the_first_category_on_top(string options)
    {
        using var drawing = Draw(
            $"{options}, 'sort': 'descending', 'data': {{'fruit': ['fig', 'pear'], 'sold': [1, 4]}}");

        var bars = drawing.RectsIn(0, Palette[0]).OrderBy(bar => bar.Top).ToList();
        Assert.Equal(["pear", "fig"], drawing.SideTexts());
        Assert.Equal(4, bars[0].Width / bars[1].Width, 0.02);
    }

    [Fact]
    public void Repeated_categories_are_summed_with_a_warning_unless_the_job_chooses()
    {
        const string Job = "'type': 'bar', 'data': {'fruit': ['fig', 'pear', 'fig'], 'sold': [1, 1, 4]}";

        Assert.Contains("to 5 (fig)", Render(Job).AltText);
        Assert.StartsWith("'fig' is repeated in rows 1 and 3", Assert.Single(Render(Job).Warnings));
        Assert.Contains("to 2.5 (fig)", Render($"'aggregate': 'mean', {Job}").AltText);
        Assert.Empty(Render($"'aggregate': 'mean', {Job}").Warnings);
    }

    [Fact]
    public void A_step_holds_each_value_until_the_next()
    {
        using var drawing = Draw("'type': 'step', 'data': {'x': [1, 2, 3], 'y': [1, 3, 2]}");

        var points = Assert.Single(drawing.Lines).Points;
        Assert.Equal(
            [new(points[2].X, points[0].Y), new(points[4].X, points[2].Y)], new SKPoint[] { points[1], points[3] });
    }

    [Fact]
    public void A_dense_scatter_still_shows_a_lone_point()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 50_000).Select(_ => random.NextDouble()), 10];

        using var drawing = Draw(
            "'type': 'scatter'",
            new ChartData(new Table(Generated.Column("x", values), Generated.Column("y", values))));

        var plot = drawing.Clips[0];
        Assert.Single(
            drawing.Rects,
            rect => rect.Color.WithAlpha(255) == Palette[0] && rect.Box.Left > plot.MidX && rect.Box.Top < plot.MidY);
    }

    [Fact]
    public void A_heatmap_reads_rows_and_grids_alike()
    {
        var rows = Render(
            "'type': 'heatmap', 'data': {'x': ['a', 'b', 'a', 'b'], 'y': ['m', 'm', 'n', 'n'], "
            + "'value': [1, 2, 3, null]}");
        var grid = Render("'type': 'heatmap', 'data': {'row': ['m', 'n'], 'a': [1, 3], 'b': [2, null]}");

        Assert.Equal(rows.Bytes.ToArray(), grid.Bytes.ToArray());
    }

    [Fact]
    public void A_pie_labels_each_slice_and_combines_the_smallest_slices()
    {
        var table = new Table(
            new TextColumn("name", Enumerable.Range(1, 15).Select(i => $"n{i}").ToArray()),
            Generated.Column("value", Enumerable.Range(1, 15).Select(i => (double)i)));

        using var drawing = Draw("'type': 'pie'", new ChartData(table));

        Assert.Equal(10, drawing.Polygons.Count);
        Assert.Equal(20, drawing.Texts.Count);
        Assert.Equal("17.5%", drawing.Texts[drawing.Texts.IndexOf("6 others") + 1]);
    }

    [Fact]
    public void The_labels_of_thin_slices_form_a_column_beside_the_pie()
    {
        using var drawing = Draw("'type': 'pie', 'data': {'name': ['A', 'B', 'C', 'D'], 'value': [1000, 1, 2, 1]}");

        var rim = drawing.Polygons.SelectMany(slice => slice.Corners).Max(corner => corner.X);
        var names = drawing.Labels.Where(label => label.Line.Text is "B" or "C" or "D");
        Assert.Equal(3, names.Count(label => label.Box.Left > rim));
    }

    [Fact]
    public void A_sparkline_is_small_and_has_no_text()
    {
        const string Job = "'type': 'sparkline', 'data': {'values': [1, 3, 2]}";
        using var drawing = Draw(Job);

        Assert.Empty(drawing.Labels);
        Assert.Equal(drawing.Lines[0].Points[^1], Assert.Single(drawing.Dots));
        Assert.Equal((240, 60), (Render(Job).Width, Render(Job).Height));
    }

    [Fact]
    public void More_categories_than_the_limit_are_refused()
    {
        var names = new TextColumn("id", Enumerable.Range(0, 10_001).Select(i => $"n{i}").ToArray());

        Assert.Contains("10,000 categories", ErrorOf("'type': 'bar'", new ChartData(new Table(names))).Message);
    }
}
