namespace Plotwire.Data.Tests;

public class JsonFileTests
{
    [Theory]
    [InlineData("""[{"time": "2024-01-02", "n": 1.5}, {"n": 2, "time": "2024-01-03"}]""", null)]
    [InlineData("""{"time": ["2024-01-02", "2024-01-03"], "n": [1.5, 2]}""", null)]
    [InlineData("""[["time", "n"], ["2024-01-02", "1.5"], ["2024-01-03", "2"]]""", null)]
    [InlineData("""{"2024-01-02": {"n": 1.5}, "2024-01-03": {"n": 2}}""", null)]
    [InlineData("""{"n": {"2024-01-02": 1.5, "2024-01-03": 2}}""", null)]
    [InlineData("""{"time": {"0": "2024-01-02", "1": "2024-01-03"}, "n": {"0": 1.5, "1": 2}}""", null)]
    [InlineData("""{"columns": ["n"], "index": ["2024-01-02", "2024-01-03"], "data": [[1.5], [2]]}""", "data")]
    [InlineData(
        """{"t": {"fields": [{"name": "time"}, {"name": "n"}], "rows": [["2024-01-02", 1.5], ["2024-01-03", 2]]}}""",
        "t.rows")]
    [InlineData(
        """{"ok": true, "page": {"items": [{"time": "2024-01-02", "n": 1.5}, {"time": "2024-01-03", "n": 2}]}}""",
        "page.items")]
    [InlineData("""[{"page": 1}, [{"time": "2024-01-02", "n": 1.5}, {"time": "2024-01-03", "n": 2}]]""", "1")]
    [InlineData("""{"result": [{"time": ["2024-01-02", "2024-01-03"], "series": [{"n": [1.5, 2]}]}]}""", "result.0")]
    [InlineData("{\"time\": \"2024-01-02\", \"n\": 1.5}\r\n\r\n{\"time\": \"2024-01-03\", \"n\": 2}\r\n", null)]
    [InlineData("{\n\"time\": \"2024-01-02\", \"n\": 1.5\n}\n{\n\"time\": \"2024-01-03\", \"n\": 2\n}", null)]
    [InlineData(
        "```json\n// a \"note\n[{\"time\": \"2024-01-02\", \"n\": 1.5,}, {\"time\": \"2024-01-03\", \"n\": 2},]\n```",
        null)]
    public async Task Each_shape_gives_the_same_table(string json, string? path)
    {
        var result = await Files.ReadAsync(json, "data.json");

        Assert.Equal("time,n\n2024-01-02,1.5\n2024-01-03,2", await result.CleanAsync());
        Assert.Equal(path, result.Report.JsonPath);
    }

    [Theory]
    [InlineData("""[{"a": {"b": 1}, "tags": [1,2]}, {"c": true}]""", "a.b,tags,c\n1,\"[1,2]\",\n,,true")]
    [InlineData("""[{"a": NaN, "b": "NaN // x"}, {"a": -1, "b": -Infinity}]""", "a,b\n,NaN // x\n-1,")]
    [InlineData("""{"apples": 3, "pears": 5}""", "index,value\napples,3\npears,5")]
    [InlineData("[1, 2.5, null]", "value\n1\n2.5\n")]
    [InlineData("""[{"n": 1.234, "m": "2,5"}, {"n": 5.678, "m": "3,5"}]""", "n,m\n1.234,2.5\n5.678,3.5")]
    public async Task Values_keep_their_meaning(string json, string expected) =>
        Assert.Equal(expected, await Files.CleanAsync(json, "data.json"));

    [Fact]
    public async Task A_long_top_level_array_is_streamed_so_the_document_size_limit_does_not_apply()
    {
        var records = $"[{string.Join(',', Enumerable.Range(0, 20_000).Select(n => $$"""{"n": {{n}}}"""))}]";
        var limits = new ReadOptions { MaxCells = 80_000 };

        var table = (await Files.ReadAsync(records, "data.json", limits)).Table!;
        var error = await Assert.ThrowsAsync<TableException>(
            () => Files.ReadAsync($$"""{"rows": {{records}}}""", "data.json", limits));

        Assert.Equal(
            Enumerable.Range(0, 20_000).Select(n => (double)n), ((NumberColumn)table.Columns[0]).Values.ToArray());
        Assert.Equal("limit_exceeded", error.Code);
    }

    [Fact]
    public async Task A_second_table_gets_a_warning_and_can_be_chosen()
    {
        const string Json = """{"north": [{"n": 1}, {"n": 2}], "south": [{"n": 3}, {"n": 4}]}""";

        Assert.Contains(
            "json_path to read others, such as 'south'",
            Assert.Single((await Files.ReadAsync(Json, "a.json")).Report.Warnings));
        Assert.Equal("n\n3\n4", await Files.CleanAsync(Json, "a.json", Files.With("json_path=south")));
    }

    [Fact]
    public async Task A_broken_line_of_JSON_Lines_is_reported_and_the_rest_is_kept()
    {
        var result = await Files.ReadAsync("{\"n\": 1}\n{\"n\": \"2\n\n{\"n\": 3}\n[4]", "data.jsonl");

        Assert.Equal("1|3", await result.LastColumnAsync());
        Assert.Equal([2, 5], result.Report.BadRows.Select(row => row.Line));
    }

    [Theory]
    [InlineData("[{\"n\": 1},\n{\"n\": ", "invalid_data", "line 2")]
    [InlineData("[]", "no_usable_rows", "no rows")]
    [InlineData("""{"data": []}""", "no_usable_rows", "no rows")]
    [InlineData(
        "[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]", "limit_exceeded", "32 levels")]
    public async Task An_unusable_document_is_refused(string json, string code, string cause)
    {
        var error = await Assert.ThrowsAsync<TableException>(() => Files.ReadAsync(json, "data.json"));

        Assert.Equal(code, error.Code);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("""[{"id": 1, "v": [{"a": 1}, {"a": 2}, {"a": 3}, {"a": 4}, {"a": 5}]}, {"id": 2, "v": []}]""", null)]
    [InlineData("""[{"id": 1, "v": [1, 2, 3, 4, 5]}, {"id": 2, "v": [6, 7, 8, 9, 10]}]""", null)]
    [InlineData("""[{"id": "1", "v": [1, 2, 3, 4, 5]}, {"id": "2"}]""", null)]
    [InlineData("""{"a": {"id": 1, "v": [1, 2, 3, 4, 5]}, "b": {"id": 2, "v": [1]}}""", null)]
    [InlineData("""{"rows": [{"id": 1, "v": [[1, 2], [3, 4], [5, 6]]}, {"id": 2, "v": [[1, 2]]}]}""", "rows")]
    public async Task A_long_list_in_one_of_a_few_records_is_not_the_table(string json, string? path)
    {
        var (table, report) = await Files.ReadAsync(json, "data.json");

        Assert.Equal("id\n1\n2", await new Table(table!.Columns.Single(column => column.Name == "id")).CleanAsync());
        Assert.Equal(path, report.JsonPath);
    }

    [Theory]
    [InlineData("""{"index": [0, 1], "columns": ["m", "n"], "data": [[1, 2], [3, 4]]}""")]
    [InlineData("""{"meta": {"count": 2}, "body": {"count": 2, "rows": [{"l": 0, "m": 1, "n": 2}, {"n": 4}]}}""")]
    public async Task Wrapper_members_that_match_by_chance_are_not_read_as_records(string json) =>
        Assert.Equal("2|4", await (await Files.ReadAsync(json, "data.json")).LastColumnAsync());

    [Theory]
    [InlineData("""[{"id": 1, "n": [1, 2, 3, 4, 5]}]""")]
    [InlineData("""[{"about": "x"}, {"n": [1, 2, 3, 4, 5]}]""")]
    public async Task A_list_among_objects_that_may_be_wrappers_is_read_with_a_warning(string json)
    {
        var result = await Files.ReadAsync(json, "data.json");

        Assert.Equal("1|2|3|4|5", await result.LastColumnAsync());
        Assert.Contains("left out the records around it", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public async Task The_first_of_several_labelled_series_is_read_with_a_warning()
    {
        var result = await Files.ReadAsync(
            """[{"name": "a", "n": [1, 2, 3, 4, 5]}, {"name": "b", "n": [6, 7, 8, 9, 10]}]""", "data.json");

        Assert.Equal("1|2|3|4|5", await result.LastColumnAsync());
        Assert.Contains("such as '1'", Assert.Single(result.Report.Warnings));
    }
}
