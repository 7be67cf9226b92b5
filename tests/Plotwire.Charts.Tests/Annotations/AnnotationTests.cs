namespace Plotwire.Charts.Tests;

public sealed class AnnotationTests
{
    private static readonly ChartData Prices = Generated.Prices(10);

    [Fact]
    public void A_threshold_outside_the_data_extends_the_axis_and_gets_a_tag()
    {
        using var drawing = Draw(
            "'type': 'line', 'y_suffix': ' ms', 'hlines': [{'y': 500, 'label': 'Limit', 'color': 'red'}], "
            + "'data': {'y': [1, 2]}");

        var dashes = drawing.RectsIn(0, SKColors.Red);
        Assert.Equal(drawing.Labels.Single(label => label.Line.Text == "500 ms").Box.MidY, dashes[0].MidY, 1.0);
        Assert.Contains("Limit", drawing.Texts);
    }

    [Fact]
    public void An_incident_that_is_still_open_is_shaded_to_the_edge()
    {
        const string Data =
            "'data': {'time': ['2026-01-05T10:00Z', '2026-01-05T10:01Z', '2026-01-05T10:02Z'], 'ms': [1, 2, 9]}";

        using var drawing = Draw(
            $"'annotations': [{{'type': 'range', 'from': '2026-01-05T11:01+01:00', 'color': '#ff000040'}}], {Data}");

        var shade = Assert.Single(drawing.RectsIn(0, new SKColor(255, 0, 0, 0x40)));
        Assert.Equal(drawing.Dots[1].X, shade.Left, 0.6);
        Assert.Equal(drawing.Dots[2].X, shade.Right, 0.6);
    }

    [Fact]
    public void A_range_of_dates_covers_its_bars_in_full_in_every_panel()
    {
        using var drawing = Draw(
            "'annotations': [{'type': 'range', 'from': '2020-01-04', 'to': '2020-01-07', 'color': '#00000010'}]",
            Prices);

        var shades = drawing.Rects.FindAll(rect => rect.Color.Alpha == 0x10);
        Assert.Equal(2, shades.Count);
        Assert.Equal(
            [3, 4],
            drawing.Bodies().Index().Where(body => shades[0].Box.Contains(body.Item)).Select(body => body.Index));
    }

    [Fact]
    public void Markers_do_not_overlap_their_bars_and_a_non_trading_day_maps_to_the_next_bar()
    {
        using var drawing = Draw(
            "'annotations': [{'type': 'buy', 'x': '2020-01-04'}, {'type': 'marker', 'side': 'sell', "
            + "'date': '2020-01-09'}]",
            Prices);

        var tips = drawing.Polygons.Where(shape => shape.Corners.Length == 3)
            .Select(shape => shape.Corners[0])
            .ToList();
        var (bought, sold) = (drawing.Bodies()[3], drawing.Bodies()[6]);
        Assert.Equal(bought.MidX, tips[0].X, 1.0);
        Assert.Equal(sold.MidX, tips[1].X, 1.0);
        Assert.True(tips[0].Y > bought.Bottom && tips[1].Y < sold.Top);
    }

    [Fact]
    public void A_trend_line_joins_its_points_and_a_note_is_drawn_above_its_point()
    {
        const string Annotations =
            "[{'type': 'trend', 'from': [1, 5], 'to': [3, 7]}, {'type': 'note', 'x': 2, 'text': 'Peak'}]";

        using var drawing = Draw(
            $"'type': 'line', 'annotations': {Annotations}, 'data': {{'x': [1, 2, 3], 'y': [5, 9, 7]}}");

        var (data, note) = (drawing.Lines[0].Points, drawing.Labels.Single(label => label.Line.Text == "Peak").Box);
        Assert.Equal([data[0], data[2]], drawing.Lines[1].Points);
        Assert.Equal(data[1].X, note.MidX, 1.0);
        Assert.InRange(data[1].Y - note.Bottom, 5, 40);
    }

    [Theory]
    [InlineData("{'type': 'vline', 'x': '1999-01-01'}")]
    [InlineData("{'type': 'buy', 'x': '2020-01-15'}")]
    [InlineData("{'type': 'range', 'from': '2021-01-01', 'to': '2021-02-01'}")]
    [InlineData("{'type': 'trend', 'from': ['2019-01-01', 1], 'to': ['2019-02-01', 2]}")]
    public void An_annotation_outside_the_dates_is_omitted_with_a_warning(string annotation)
    {
        var image = Render($"'annotations': [{annotation}]", Prices);

        Assert.Equal(Render("", Prices).Bytes.ToArray(), image.Bytes.ToArray());
        Assert.Equal("'annotations[0]' lies outside the data shown, and is not drawn.", Assert.Single(image.Warnings));
    }

    [Fact]
    public void Text_that_does_not_fit_gives_a_warning_and_never_overlaps()
    {
        var notes = string.Join(',', Enumerable.Repeat("{'type': 'note', 'x': '2020-01-07', 'text': 'Here'}", 9));

        using var drawing = Draw($"'annotations': [{notes}]", Prices);

        drawing.AssertLabelsFit();
        Assert.Equal(9, drawing.Texts.Count(text => text == "Here") + drawing.Warnings.Count);
    }

    [Fact]
    public void Too_many_annotations_are_rejected() =>
        Assert.Equal(
            "limit_exceeded", ErrorOf($"'hlines': [{string.Join(',', Enumerable.Range(0, 501))}]", Prices).Code);
}
