using Plotwire.Input;

namespace Plotwire.Charts.Tests;

public sealed class SuggestionTests
{
    private static readonly string[] Known =
        ["job_id", "donut", "interval", "title", "x", "bar", "Net revenue (USD)", "y_min", "x_min", "candlestick"];

    [Theory]
    [InlineData("titel", "title")]
    [InlineData("bra", "bar")]
    [InlineData("JobID", "job_id")]
    [InlineData("revenue", "Net revenue (USD)")]
    [InlineData("candle", "candlestick")]
    public void A_close_name_is_suggested(string written, string expected) =>
        Assert.Equal(expected, NameMatcher.Closest(written, Known));

    [Theory]
    [InlineData("grid")]
    [InlineData("font")]
    [InlineData("watermark")]
    [InlineData("z")]
    [InlineData("mi")]
    [InlineData("stick")]
    [InlineData("")]
    public void Nothing_is_suggested_when_no_single_name_is_close(string written) =>
        Assert.Null(NameMatcher.Closest(written, Known));

    [Fact]
    public void An_unknown_option_with_no_similar_name_gets_no_suggestion() =>
        Assert.Equal(
            "Unknown option 'watermark' is ignored.",
            Assert.Single(Render("'watermark': 'ACME'", Generated.Prices(30)).Warnings));

    [Theory]
    [InlineData("'type': 'sankey'", "'sankey'. The types are ")]
    [InlineData("'type': 'scater_plot'", "'scater_plot'. Did you mean 'scatter'? The types are ")]
    [InlineData("'type': 'line', 'y': 'profit'", "does not have. The columns are ")]
    [InlineData("'type': 'line', 'y': 'clsoe'", "does not have. Did you mean 'close'? The columns are ")]
    public void An_error_lists_the_valid_names_and_suggests_only_a_similar_name(string job, string expected) =>
        Assert.Contains(expected, Assert.Throws<ChartException>(() => Render(job, Generated.Prices(30))).Message);
}
