namespace Plotwire.Charts.Tests;

public sealed class UnitLabelTests
{
    private static readonly ColumnUnit Dollars = new(Prefix: "$");

    [Fact]
    public void Bars_keep_the_unit_that_every_cell_had()
    {
        using var drawing = Draw("'type': 'bar'", Teams(ColumnUnit.Percent, 12, 45.5, 42.5));

        Assert.All(drawing.SideTexts(), text => Assert.EndsWith("%", text));
        Assert.Equal(["12.0%", "45.5%", "42.5%"], drawing.Texts.Where(text => text.Contains('.')));
        Assert.Contains("from 12% to 45.5%", drawing.Figure.AltText);
    }

    [Theory]
    [InlineData("'y_suffix': ' pts'", "40 pts")]
    [InlineData("'y_prefix': '€'", "€40")]
    [InlineData("'y_suffix': ''", "40")]
    public void The_jobs_unit_replaces_the_unit_of_the_data(string option, string tick)
    {
        using var drawing = Draw($"'type': 'bar', {option}", Teams(ColumnUnit.Percent, 12, 45, 42));

        Assert.Contains(tick, drawing.SideTexts());
        Assert.DoesNotContain(drawing.Texts, text => text.Contains('%'));
    }

    [Theory]
    [InlineData("'type': 'bar', 'y': 'amount', 'aggregate': 'count'", false)]
    [InlineData("'type': 'bar', 'y': 'amount', 'aggregate': 'distinct'", false)]
    [InlineData("'type': 'bar', 'x': 'team', 'aggregate': {'n': 'count:amount'}", false)]
    [InlineData("'type': 'bar', 'x': 'team', 'aggregate': {'all': 'sum:amount'}", true)]
    [InlineData("'type': 'histogram'", false)]
    [InlineData("'type': 'box'", true)]
    [InlineData("'type': 'line', 'hlines': [30]", true)]
    public void The_value_axis_has_the_unit_unless_it_shows_counts(string job, bool hasUnit)
    {
        using var drawing = Draw(job, Teams(Dollars, 12, 45, 42));

        Assert.NotEmpty(drawing.SideTexts());
        Assert.All(drawing.SideTexts(), text => Assert.Equal(hasUnit, text.StartsWith('$')));
    }

    [Theory]
    [InlineData("'type': 'histogram', 'x': 'price'")]
    [InlineData("'type': 'scatter', 'x': 'price', 'y': 'share'")]
    [InlineData("'type': 'line', 'x': 'price', 'y': 'share'")]
    public void A_number_axis_along_the_bottom_has_its_unit(string job)
    {
        using var drawing = Draw(job, PricesAndShares());

        Assert.Contains("$20", drawing.BottomTexts);
    }

    [Fact]
    public void Each_of_two_axes_has_its_own_unit()
    {
        using var drawing = Draw("'type': 'line', 'x': 'team', 'y': 'price', 'y2': 'share'", PricesAndShares());

        var sides = drawing.SideLabels().ToLookup(label => label.Box.Left > 600, label => label.Line.Text);
        Assert.Distinct(sides[false].Concat(sides[true]));
        Assert.All(sides[false], text => Assert.Matches(@"^\$\d+$", text));
        Assert.All(sides[true], text => Assert.Matches(@"^[\d.]+%$", text));
    }

    [Fact]
    public void With_two_units_the_axis_shows_no_unit_and_each_bar_label_shows_its_unit()
    {
        using var drawing = Draw("'type': 'bar', 'x': 'team', 'y': ['price', 'share']", PricesAndShares());

        Assert.All(drawing.SideTexts(), text => Assert.Matches(@"^\d+$", text));
        Assert.Contains("$30", drawing.Texts);
        Assert.Contains("7%", drawing.Texts);
    }

    [Theory]
    [InlineData("'type': 'donut'", "$41,490")]
    [InlineData("'type': 'donut', 'y_prefix': '£'", "£41,490")]
    [InlineData("'type': 'heatmap'", "$9,500")]
    public void Totals_and_cells_have_the_unit(string job, string label)
    {
        using var drawing = Draw(job, Teams(Dollars, 9500, 19990, 12000));

        Assert.Contains(label, drawing.Texts);
        Assert.Contains(label, drawing.Figure.AltText);
        Assert.Empty(drawing.Warnings);
    }

    [Theory]
    [InlineData(150, 200, 95, "3:00", "2:30")]
    [InlineData(3900, 7300, 1500, "0:30:00", "1:05:00")]
    [InlineData(9.58, 9.69, 10.5, "0:10", "0:09.58")]
    [InlineData(400_000, 90_000, 200_000, "48:00:00", "111:06:40")]
    public void Durations_are_written_as_hours_minutes_and_seconds(
        double a, double b, double c, string tick, string label)
    {
        using var drawing = Draw("'type': 'bar', 'width': 800, 'height': 450", Teams(ColumnUnit.Duration, a, b, c));

        Assert.Contains(tick, drawing.SideTexts());
        Assert.Contains(label, drawing.Texts);
    }

    [Fact]
    public void A_histogram_of_durations_has_bins_of_round_durations()
    {
        double[] seconds = [.. Enumerable.Range(0, 100).Select(i => 3600.0 + (i * 36))];
        var table = new Table(new NumberColumn("time", seconds) { Unit = ColumnUnit.Duration });

        using var drawing = Draw("'type': 'histogram'", new ChartData(table));

        Assert.Contains("the fullest, from 1:00:00 to 1:05:00", drawing.Figure.AltText);
    }

    private static ChartData Teams(ColumnUnit unit, params double[] amounts) =>
        new(new Table(Names(), new NumberColumn("amount", amounts) { Unit = unit }));

    private static ChartData PricesAndShares() => new(new Table(
        Names(),
        new NumberColumn("price", new[] { 10.0, 20, 30 }) { Unit = Dollars },
        new NumberColumn("share", new[] { 3.0, 7, 5 }) { Unit = ColumnUnit.Percent }));

    private static TextColumn Names() => new("team", (string[])["North", "South", "West"]);
}
