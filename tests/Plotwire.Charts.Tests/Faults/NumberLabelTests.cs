namespace Plotwire.Charts.Tests;

public sealed class NumberLabelTests
{
    [Theory]
    [InlineData("line", 50)]
    [InlineData("scatter", 50)]
    [InlineData("line", 0)]
    [InlineData("line", -3e-9)]
    public void Equal_values_are_drawn_in_the_middle_of_a_padded_axis(string type, double value)
    {
        using var drawing = Draw($"'type': '{type}', 'data': {{'y': [{value}, {value}, {value}]}}");

        Assert.Equal(3, drawing.Dots.Count);
        Assert.All(drawing.Dots, dot => Assert.Equal(drawing.Clips[0].MidY, dot.Y, 1.0));
        Assert.InRange(drawing.SideTexts().Distinct().Count(), 3, 15);
    }

    [Fact]
    public void Tiny_prices_get_distinct_plain_decimals()
    {
        using var drawing = Draw("'data': {'date': ['2020-01-06', '2020-01-07'], 'close': [0.00003956, 0.00003924]}");

        Assert.Distinct(drawing.SideTexts());
        Assert.Contains("0.00003924", drawing.SideTexts());
        Assert.All(drawing.SideTexts(), text => Assert.Matches(@"^0\.000039\d{1,3}$", text));
    }

    [Fact]
    public void Huge_volumes_are_abbreviated()
    {
        using var drawing = Draw("'type': 'bar', 'data': {'day': ['a', 'b'], 'volume': [2.5e9, 1.2e12]}");

        Assert.Contains("2.5B", drawing.Texts);
        Assert.Equal(["1.2T", "1.1T", "1.0T", "0.9T"], drawing.SideTexts()[..4]);
    }

    [Theory]
    [InlineData(-0.0, "0")]
    [InlineData(0.00003956, "0.00003956")]
    [InlineData(-18.456, "−18.46")]
    [InlineData(12345.6, "12,346")]
    [InlineData(96_007_400, "96M")]
    [InlineData(999_999_999, "1B")]
    [InlineData(2.5e21, "2.5e21")]
    public void A_number_is_written_briefly(double value, string text) => Assert.Equal(text, NumberWriter.Brief(value));

    [Theory]
    [InlineData("1.08431, 1.08512", "1.08512")]
    [InlineData("266.869995, 266.859985", "266.86")]
    [InlineData("64210.5, 64999.25", "64,999.25")]
    [InlineData("10, 12.5", "12.50")]
    public void The_last_price_has_the_digits_that_its_quotes_use(string closes, string last)
    {
        using var drawing = Draw($"'data': {{'date': ['2020-01-06', '2020-01-07'], 'close': [{closes}]}}");

        Assert.Equal(last, drawing.Figure.Headline!.Value);
    }

    [Fact]
    public void Year_labels_have_no_fractions_or_commas()
    {
        using var drawing = Draw("'type': 'line', 'data': {'year': [2019, 2020, 2021], 'sales': [1.5, 2, 3]}");

        Assert.Equal(["2019", "2020", "2021", "year"], drawing.BottomTexts.Order());
    }

    [Fact]
    public void A_log_axis_spaces_powers_of_ten_evenly()
    {
        using var drawing = Draw("'type': 'line', 'log_scale': true, 'data': {'y': [0.001, 1, 1000, 1000000]}");

        float[] heights = [.. drawing.Dots.Select(dot => dot.Y)];
        Assert.Equal(heights[0] - heights[1], heights[2] - heights[3], 0.01);
        Assert.Equal(
            ["1M", "100,000", "10,000", "1000", "100", "10", "1", "0.1", "0.01", "0.001"], drawing.SideTexts());
    }

    [Fact]
    public void A_log_axis_becomes_linear_if_a_value_is_negative()
    {
        using var drawing = Draw("'type': 'line', 'log_scale': true, 'data': {'y': [-5, 0, 10]}");

        Assert.Equal(3, drawing.Dots.Count(drawing.Clips[0].Contains));
        Assert.StartsWith("The y axis is linear", Assert.Single(drawing.Warnings));
    }

    [Fact]
    public void A_second_axis_shares_the_grid_lines_of_the_first()
    {
        using var drawing = Draw(
            "'type': 'line', 'y2': 'b', 'y2_suffix': '%', 'data': {'x': [1, 2, 3], 'a': [100, 900, 400], "
            + "'b': [0.3, 0.1, 0.8]}");

        var sides = drawing.SideLabels().ToLookup(label => label.Line.Text.EndsWith('%'), label => label.Box.Top);
        Assert.NotEmpty(sides[true]);
        Assert.Equal(sides[false], sides[true], (left, right) => Math.Abs(left - right) <= 1);
    }
}
