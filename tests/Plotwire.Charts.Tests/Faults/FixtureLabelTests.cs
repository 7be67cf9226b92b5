namespace Plotwire.Charts.Tests;

/// <summary>Each test draws a job from the Fixtures folder.</summary>
public sealed class FixtureLabelTests
{
    [Theory]
    [InlineData("format-donut-prefix", "$41,490")]
    [InlineData("format-unit-lost", "12.0%|45.5%|42.5%")]
    [InlineData("label-bar-rounds-to-100", "99.996%|99.951%|100%|99.999%")]
    [InlineData("label-mixed-units", "$1.204M|$1.198M|$1.252M|$1.000M")]
    [InlineData("label-money", "$9.50|$19.99|$120.00|$1,249.95")]
    [InlineData("line-value-labels", "355|342|401")]
    [InlineData("caption-cut", "Graphic: A. Writer")]
    [InlineData("empty-week-vanishes", "10 Mar|17 Mar|24 Mar|31 Mar")]
    [InlineData("headline-skips-first-bar", "−1.80%|from 111.00")]
    [InlineData("hline-labels-wrong-line", "36.40|36.20|36.00")]
    [InlineData("monthly-subtitle", "Jan – Mar 2025|Jan")]
    [InlineData("own-column-on-candles", "stop|38.22")]
    [InlineData("own-column-panel", "score")]
    [InlineData("trades-price-column", "10:00|10:01|10:02|10.70")]
    [InlineData("ymax-clips-line", "99.0%|100.0%")]
    [InlineData("zero-label-missing", "0|1 Jan 2024")]
    public void A_job_draws_the_expected_labels_without_a_warning(string job, string labels)
    {
        using var drawing = DrawFixture(job);

        Assert.All(labels.Split('|'), label => Assert.Contains(label, drawing.Texts));
        Assert.Empty(drawing.Warnings);
        drawing.AssertLabelsFit();
    }

    [Theory]
    [InlineData("category-names-dropped", "25 of 50 category names are left out", "Set 'height' to 750")]
    [InlineData("comparison-zero-start", "'A' starts at 0", "It is left out.")]
    [InlineData("log-zero-goes-linear", "The y axis is logarithmic", "1 point is left out.")]
    public void Omitted_content_gives_a_warning(string job, string start, string part)
    {
        using var drawing = DrawFixture(job);

        Assert.StartsWith(start, Assert.Single(drawing.Warnings));
        Assert.Contains(part, drawing.Warnings[0]);
    }

    [Fact]
    public void The_labels_of_close_lines_keep_their_order()
    {
        using var drawing = DrawFixture("hline-labels-wrong-line");

        Assert.True(TopOf(drawing, "Add") < TopOf(drawing, "Entry"));
        Assert.True(TopOf(drawing, "Entry") < TopOf(drawing, "Stop"));
    }

    [Fact]
    public void Both_levels_of_an_oscillator_are_labelled()
    {
        using var drawing = DrawFixture("rsi-30-unlabelled");

        Assert.Equal(["70", "30"], drawing.SideTexts(panel: 2));
    }

    [Fact]
    public void A_list_with_one_colour_per_bar_gives_each_bar_its_colour()
    {
        using var drawing = DrawFixture("colors-one-bar");

        var red = Assert.Single(drawing.RectsIn(0, SKColors.Red));
        Assert.Equal(drawing.Labels.Single(label => label.Line.Text == "Cassia").Box.MidX, red.MidX, tolerance: 1.5f);
    }

    [Fact]
    public void The_only_bar_in_a_category_is_centred_over_its_label()
    {
        using var drawing = DrawFixture("group-bars-off-centre");

        var west = Assert.Single(drawing.RectsIn(0, Theme.Light.Color(1)));
        Assert.Equal(drawing.Labels.Single(label => label.Line.Text == "Cassia").Box.MidX, west.MidX, tolerance: 1.5f);
    }

    [Fact]
    public void Months_keep_the_order_of_the_calendar()
    {
        using var drawing = DrawFixture("months-out-of-order");

        Assert.Equal(["Jan", "Feb", "Mar", "Apr"], drawing.BottomTexts);
    }

    [Fact]
    public void A_long_gap_in_a_line_is_drawn_dashed()
    {
        using var drawing = DrawFixture("outage-drawn-as-ramp");

        Assert.Equal([LineDash.Solid, LineDash.Dashed, LineDash.Solid], drawing.Lines.Select(line => line.Pen.Dash));
    }

    [Fact]
    public void Two_axes_that_both_cross_zero_have_their_zeros_aligned()
    {
        using var drawing = DrawFixture("y2-zero-misaligned");

        Assert.Equal(TopOf(drawing, "0"), TopOf(drawing, "0%"));
    }

    [Fact]
    public void Dots_at_the_end_of_an_axis_are_not_clipped()
    {
        using var drawing = DrawFixture("ymax-clips-line");

        Assert.All(drawing.Dots, dot => Assert.True(dot.Y - drawing.Clips[0].Top >= 3.5f));
        Assert.Equal(5, drawing.Dots.Count);
    }

    [Fact]
    public void A_stacked_area_that_changes_sign_has_a_band_on_each_side_of_zero()
    {
        using var drawing = DrawFixture("stacked-area-sign-change");

        var zero = drawing.Polygons[0].Corners.Max(corner => corner.Y);
        Assert.Equal(3, drawing.Polygons.Count);
        Assert.All(drawing.Polygons[1].Corners, corner => Assert.True(corner.Y < zero));
        Assert.All(drawing.Polygons[2].Corners, corner => Assert.True(corner.Y >= zero - 0.5f));
    }

    private static float TopOf(RecordingCanvas drawing, string text) =>
        drawing.Labels.Single(label => label.Line.Text == text).Box.Top;

    private static RecordingCanvas DrawFixture(string name) =>
        Draw(File.ReadAllText(Checkout.PathOf($"tests/Plotwire.Charts.Tests/Fixtures/{name}.json")));
}
