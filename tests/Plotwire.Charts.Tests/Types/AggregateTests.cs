namespace Plotwire.Charts.Tests;

public sealed class AggregateTests
{
    private const string Orders = """
        'data': {'id': [1, 2, 3, 4, 5], 'state': ['paid', 'open', 'paid', 'paid', 'paid'],
                 'total': [10, 7, 20, 30, 140], 'email': ['a', 'a', 'b', null, 'a'],
                 'at': ['2026-01-05T10:00:00Z', '2026-01-06T10:00:00Z', '2026-01-11T23:30:00Z',
                        '2026-01-12T10:00:00Z', '2026-01-13T10:00:00Z']}
        """;

    private const string Daily = """
        'day': ['2026-01-05', '2026-01-05', '2026-01-05', '2026-01-12', '2026-01-12', '2026-01-12'],
        'state': ['paid', 'open', 'paid', 'open', 'paid', 'paid'], 'total': [1, 2, 3, 4, 5, 6]
        """;

    private const string Weekly = "'x': 'day', 'interval': '1w'";
    private const string Ids = "'id': [1, 2, 3, 4, 5, 6]";

    [Theory]
    [InlineData("'x': 'state', 'aggregate': 'count'", "count: 4 1")]
    [InlineData("'group_by': 'state', 'aggregate': 'count'", "count: 4 1")]
    [InlineData("'group': 'state', 'y': 'total', 'aggregate': 'median'", "total: 25 7")]
    [InlineData("'x': 'state', 'y': 'total', 'aggregate': 'p90'", "total: 107 7")]
    [InlineData("'x': 'at', 'interval': '1w', 'y': 'total', 'aggregate': 'sum'", "total: 37 170")]
    [InlineData("'group_by': 'at', 'interval': '1w', 'y': 'total', 'aggregate': 'sum'", "total: 37 170")]
    [InlineData("'interval': '1w', 'timezone': '+01:00', 'aggregate': {'total': 'sum:total'}", "total: 17 190")]
    [InlineData(
        "'group': 'state', 'aggregate': {'n': 'count', 'Known': 'count:email', 'Buyers': 'distinct:email'}",
        "n: 4 1; Known: 3 1; Buyers: 2 1")]
    [InlineData("'x': 'state', 'y2': 'a', 'aggregate': {'a': 'min:total', 'b': 'max:total'}", "b: 140 7; a: 10 7")]
    public void Rows_are_grouped_and_each_group_gives_one_value(string options, string expected)
    {
        var job = $"{options}, {Orders}";

        Assert.Equal(expected, SeriesOf(job));
        Assert.Empty(Render(job).Warnings);
    }

    [Theory]
    [InlineData($"{Weekly}, 'y': 'total', 'aggregate': 'sum', 'data': {{{Ids}, {Daily}}}", "total: 6 15")]
    [InlineData($"{Weekly}, 'aggregate': 'sum', 'data': {{{Ids}, {Daily}}}", "total: 6 15")]
    [InlineData($"{Weekly}, 'aggregate': {{'Revenue': 'sum:total'}}, 'data': {{{Daily}}}", "Revenue: 6 15")]
    [InlineData($"{Weekly}, 'aggregate': 'sum', 'data': {{{Daily}}}", "paid: 4 11; open: 2 4")]
    [InlineData($"{Weekly}, 'y': 'total', 'data': {{{Ids}, {Daily}}}", "paid: 3 6; open: 2 4")]
    public void A_group_column_is_guessed_unless_the_job_aggregates_records(string job, string expected) =>
        Assert.Equal(expected, SeriesOf(job));

    [Theory]
    [InlineData("'y': 'total'", "")]
    [InlineData("'type': 'pie'", "")]
    [InlineData("'type': 'bar'", ", 'day': ['2026-01-05', '2026-01-05', '2026-01-06', '2026-01-06']")]
    public void Records_give_one_value_for_each_group_whatever_other_text_they_have(string options, string more) =>
        Assert.Equal("total: 8 2", SeriesOf($$"""
            {{options}}, 'group': 'state', 'aggregate': 'sum', 'data': {'id': [1, 2, 3, 4],
            'state': ['paid', 'open', 'paid', 'paid'], 'email': ['a', 'a', 'b', 'c'], 'total': [1, 2, 3, 4] {{more}} }
            """));

    [Theory]
    [InlineData("")]
    [InlineData(", 'id': [1, 2, 3, 4]")]
    [InlineData(", 'id': [1, 2, 3, 4], 'at': ['2026-01-05T10:00', '2026-01-05T11:00', '2026-02-05T10:00', null]")]
    public void A_column_whose_values_the_groups_share_is_used_as_x(string more)
    {
        var image = Render($$"""
            'type': 'bar', 'group': 'shop', 'aggregate': 'sum', 'data': {'month': ['Jan', 'Jan', 'Feb', 'Feb'],
            'shop': ['a', 'b', 'a', 'b'], 'sold': [1, 2, 3, 4] {{more}} }
            """);

        Assert.Contains("a and b by month", image.AltText);
    }

    [Theory]
    [InlineData("[7, null, 7, null]", "7")]
    [InlineData("['2026-01-05', null, '2026-01-05', null]", "2026")]
    public void Rows_without_a_number_or_a_time_in_their_group_are_a_blank_group(string shops, string name)
    {
        var data = $"'data': {{'id': [1, 2, 3, 4], 'k': [1, 1, 2, 2], 'shop': {shops}, 'n': [1, 2, 3, 4]}}";

        Assert.Matches($@"{name}.*: 1 3; \(blank\): 2 4$", SeriesOf($"'x': 'k', 'y': 'n', 'group': 'shop', {data}"));
        Assert.Equal("Sum: 4 6", SeriesOf($"'group': 'shop', 'aggregate': {{'Sum': 'sum:n'}}, {data}"));
        Assert.All(
            ["'type': 'line', 'x': 'k'", "'type': 'scatter', 'x': 'k'", "'type': 'histogram'", "'type': 'box'"],
            chart => Assert.Contains("(blank)", SvgOf($"{chart}, 'y': 'n', 'group': 'shop', {data}")));
        Assert.All(
            ["'type': 'box', 'y': 'n'", "'type': 'heatmap', 'y': 'k', 'value': 'n'"],
            chart => Assert.Contains(
                "'shop' is missing in rows 2 and 4: left out.", Render($"{chart}, 'x': 'shop', {data}").Warnings));
    }

    [Theory]
    [InlineData("first", "n: 3")]
    [InlineData("last", "n: 2")]
    public void First_and_last_are_chosen_by_time_and_then_by_row_order(string aggregate, string expected) =>
        Assert.Equal(expected, SeriesOf($$"""
            {{Weekly}}, 'aggregate': '{{aggregate}}', 'data': {'n': [1, 2, 3, 4, 5],
            'day': ['2026-01-08', '2026-01-08', '2026-01-05', '2026-01-05', '2026-01-06']}
            """));

    [Fact]
    public void Samples_with_an_aggregate_are_drawn_as_bars_because_box_plots_ignore_it()
    {
        const string Samples = "'data': {'k': ['a', 'a', 'a', 'a'], 'n': [1, 2, 3, 4]}";

        Assert.StartsWith("Box plot", Render(Samples).AltText);
        Assert.StartsWith("Bar chart", Render($"'aggregate': 'sum', {Samples}").AltText);
        Assert.Contains(
            "'aggregate' has no effect on a box chart.",
            Render($"'type': 'box', 'aggregate': 'sum', {Samples}").Warnings);
    }

    [Theory]
    [InlineData("{}", "aggregate")]
    [InlineData("{'a': 'sum'}", "aggregate.a")]
    [InlineData("{'a': 'mode:total'}", "aggregate.a")]
    [InlineData("{'a': 'sum:email'}", "aggregate.a")]
    [InlineData("{'a': 'sum:profit'}", "aggregate.a")]
    public void An_invalid_named_aggregate_is_rejected_with_its_field(string aggregate, string field) =>
        Assert.Equal(field, ErrorOf($"'x': 'state', 'aggregate': {aggregate}, {Orders}").Field);

    private static string SvgOf(string job) =>
        System.Text.Encoding.UTF8.GetString(Render($"'format': 'svg', {job}").Bytes.Span);

    private static string SeriesOf(string job)
    {
        var request = new ChartRequest(Spec(job), DataOf(job, []));
        var columns = SeriesColumns.Choose(request, countsRows: true);
        var set = new GroupedSeriesReader(request, columns) { Default = Aggregation.Last }.Read();

        static string Describe(Series series) =>
            $"{series.Name}: {string.Join(' ', series.Ys.ToArray().Select(value => Math.Round(value, 9)))}";
        return string.Join("; ", set.Series.Select(Describe));
    }
}
