using System.Text.Json;
using CsCheck;

namespace Plotwire.Data.Tests;

public sealed class RowFilterTests
{
    private static readonly DateTimeOffset Now = new(2026, 3, 10, 12, 0, 0, TimeSpan.Zero);

    private static readonly Table Orders = TableJson.Read(Json("""
        {'id': [1, 2, 3, 4],
         'state': ['paid', 'Paid', 'open', null],
         'total': [9, 100, null, 250.5],
         'gift': [true, false, true, null],
         'at': ['2026-03-08T04:30:00Z', '2026-03-09T03:59:59Z', '2026-03-10T11:00:00Z', null]}
        """)).Table!;

    [Theory]
    [InlineData("{}", "1 2 3 4")]
    [InlineData("{'state': 'paid'}", "1")]
    [InlineData("{'STATE': ['paid', 'open', null]}", "1 3 4")]
    [InlineData("{'state': []}", "")]
    [InlineData("{'state': {'ne': 'paid'}}", "2 3 4")]
    [InlineData("{'state': {'not_in': ['paid', null]}}", "2 3")]
    [InlineData("{'state': {'contains': 'AI'}}", "1 2")]
    [InlineData("{'state': {'starts_with': 'p', 'ends_with': 'd'}, 'total': {'>': 9}}", "2")]
    [InlineData("{'total': '100.0'}", "2")]
    [InlineData("{'total': {'lt': 100}}", "1")]
    [InlineData("{'total': {'between': [9, 100]}}", "1 2")]
    [InlineData("{'total': {'missing': false}}", "1 2 4")]
    [InlineData("{'gift': true}", "1 3")]
    [InlineData("{'at': '2026-03-09'}", "2")]
    [InlineData("{'at': {'lte': '2026-03-09'}}", "1 2")]
    [InlineData("{'at': {'gt': '2026-03-09'}}", "3")]
    [InlineData("{'at': {'gte': '2026-03-08T22:59:59-05:00'}}", "2 3")]
    [InlineData("{'at': {'gte': 'now-90m'}}", "3")]
    [InlineData("{'at': 'today-2d'}", "1")]
    [InlineData("{'$or': [{'id': 1}, {'$not': {'total': {'lte': 100}}}]}", "1 3 4")]
    [InlineData("[{'column': 'total', 'operator': '>=', 'value': 100}, {'state': null}]", "4")]
    public void A_filter_keeps_the_rows_that_pass(string filter, string ids) => Assert.Equal(ids, IdsOf(filter));

    [Fact]
    public void A_date_filter_uses_the_local_day_across_a_daylight_saving_change()
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York");

        Assert.Equal("2", IdsOf("{'at': '2026-03-08'}", zone: zone));
    }

    [Fact]
    public void Today_means_the_UTC_day_and_a_date_uses_the_offset_of_each_row()
    {
        var table = TableJson.Read(Json("""
            {'id': [1, 2, 3],
             'at': ['2026-03-09T20:00:00-08:00', '2026-03-10T08:00:00+09:00', '2026-03-11T01:00:00+09:00']}
            """)).Table!;

        Assert.Equal("1 3", IdsOf("{'at': 'today'}", table));
        Assert.Equal("2", IdsOf("{'at': 'today-1d'}", table));
        Assert.Equal("2", IdsOf("{'at': '2026-03-10'}", table));
        Assert.Equal("1 2 3", IdsOf("{}", table));
    }

    [Fact]
    public void Numbers_in_text_compare_as_numbers_and_an_empty_column_accepts_any_condition()
    {
        var table = new Table(
            new NumberColumn("id", new double[] { 1, 2, 3 }),
            new TextColumn("size", new[] { "9", "10", "large" }),
            new NumberColumn("at", new[] { double.NaN, double.NaN, double.NaN }));

        Assert.Equal("2", IdsOf("{'size': {'gt': 9}}", table));
        Assert.Equal("", IdsOf("{'at': {'gt': 'now-1d'}}", table));
    }

    [Theory]
    [InlineData("'paid'", "invalid_option", "filter")]
    [InlineData("{'total': {'above': 1}}", "invalid_option", "filter.total.above")]
    [InlineData("{'total': {}}", "invalid_option", "filter.total")]
    [InlineData("{'total': {'gt': null}}", "invalid_option", "filter.total.gt")]
    [InlineData("{'total': {'between': [1]}}", "invalid_option", "filter.total.between")]
    [InlineData("{'total': 'much'}", "invalid_option", "filter.total")]
    [InlineData("{'total': {'contains': '1'}}", "invalid_option", "filter.total.contains")]
    [InlineData("{'at': {'gt': '03/04/2026'}}", "invalid_option", "filter.at.gt")]
    [InlineData("{'at': {'gt': 'now-99999y'}}", "invalid_option", "filter.at.gt")]
    [InlineData("{'$or': [{'id': 1}, {'id': [[1]]}]}", "invalid_option", "filter.$or[1].id")]
    [InlineData("{'colour': 'red'}", "column_not_found", "filter.colour")]
    public void An_error_names_its_field(string filter, string code, string field)
    {
        var fault = Assert.Throws<TableException>(() => IdsOf(filter));

        Assert.Equal((code, field), (fault.Code, fault.Field));
        Assert.StartsWith(field, fault.Message);
    }

    [Fact]
    public void A_filter_with_too_many_values_is_rejected()
    {
        var filter = $"{{'id': [{string.Join(',', Enumerable.Range(0, 1_001))}]}}";

        Assert.Equal("limit_exceeded", Assert.Throws<TableException>(() => IdsOf(filter)).Code);
    }

    [Fact]
    public void Only_the_tests_of_a_filter_count_as_its_hundred_conditions()
    {
        static string AnyOf(int count, string part) =>
            $"{{'$or': [{string.Join(',', Enumerable.Repeat(part, count))}]}}";

        Assert.Equal("2", IdsOf(AnyOf(100, "{'id': 2}")));
        Assert.Contains("100 conditions", Assert.Throws<TableException>(() => IdsOf(AnyOf(101, "{'id': 2}"))).Message);
        Assert.Equal("limit_exceeded", Assert.Throws<TableException>(() => IdsOf(AnyOf(300, "{}"))).Code);
    }

    [Fact]
    public void Each_row_matches_exactly_one_of_a_valid_filter_and_its_negation() =>
        Gen.Select(
            OneOf("id", "state", "total", "gift", "at", "none"),
            OneOf("eq", "ne", "gt", "lte", "between", "contains", "missing", "like"),
            OneOf("1", "1e999", "'paid'", "null", "true", "[1, 100]", "[]", "{}", "'today'", "'9999-12-31'"),
            (column, test, value) => $"{{'{column}': {{'{test}': {value}}}}}")
        .Sample(
            filter => Record.Exception(() => IdsOf(filter)) is TableException
                || $"{IdsOf(filter)}{IdsOf($"{{'$not': {filter}}}")}".Replace(" ", "").Order().SequenceEqual("1234"),
            seed: AnyTable.Seed,
            iter: 1_000);

    private static Gen<string> OneOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static JsonElement Json(string text) => JsonElement.Parse(text.Replace('\'', '"'));

    private static string IdsOf(string filter, Table? table = null, TimeZoneInfo? zone = null) => string.Join(
        ' ',
        ((NumberColumn)RowFilter.Parse(Json(filter)).Apply(table ?? Orders, Now, zone).Columns[0]).Values.ToArray());
}
