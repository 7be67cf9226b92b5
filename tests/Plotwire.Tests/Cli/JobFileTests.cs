using System.Text.Json;

namespace Plotwire.Tests.Cli;

public sealed class JobFileTests : IDisposable
{
    private const string Fields = """
        "chart_type": "pie", "title": "Fruit // sold, #1 \",]", "data": {"fruit": ["Plums", "Figs"], "kg": [40, 10]}
        """;

    private readonly CliRunner _tool = new();

    [Theory]
    [InlineData("// The weekly \"report\n{" + Fields + "}")]
    [InlineData("# The weekly report\n{ /* It is\nweekly. */ " + Fields + ", // That is all.\n}")]
    [InlineData("```json\n{" + Fields + "}\n```\n")]
    public async Task A_job_with_comments_trailing_commas_or_a_fence_keeps_its_options(string job)
    {
        var run = (await RenderAsync("job.json", job)).Expect(0);

        Assert.Contains("Fruit // sold, #1 \",]", JsonElement.Parse(run.Output).Field("alt_text"));
    }

    [Fact]
    public async Task A_syntax_error_before_the_options_is_reported_at_the_right_line()
    {
        var run = await RenderAsync("job.json", "/*\nNote */\n{\"data\": {\"v\": [1, NaN]}, \"chart_type\": \"bar\"}");

        Assert.Contains("line 3", run.Expect(1).Errors);
    }

    [Theory]
    [InlineData("rows.csv", "# {\"chart_type\": \"pie\"}\nfruit,kg\nPlums,40\nFigs,10")]
    [InlineData("rows.json", "// Sales\n{\"rows\": [{\"job_id\": \"a\", \"n\": 1}, {\"job_id\": \"b\", \"n\": 2}]}")]
    public async Task Data_that_starts_with_a_comment_is_still_data(string name, string data) =>
        Assert.Contains("rows", JsonElement.Parse((await RenderAsync(name, data)).Expect(0).Output).Field("alt_text"));

    [Theory]
    [InlineData("rows.jsonl", "{\"jobId\": \"a\", \"n\": 3}\n{\"jobId\": \"b\", \"n\": 4}")]
    [InlineData("rows.jsonl", "{\"job_id\": \"a\", \"n\": 3}\n{\"job_id\": \"b\", \"n\": 4}")]
    [InlineData("rows.json", """{"JobId": "x", "rows": [{"k": "a", "n": 3}, {"k": "b", "n": 4}]}""")]
    [InlineData("rows.json", """{"Title": "x", "Data": {"Data": [{"k": "a", "n": 3}, {"k": "b", "n": 4}]}}""")]
    public async Task Data_whose_names_resemble_those_of_a_job_is_still_data(string name, string data) =>
        Assert.Contains("rows", JsonElement.Parse((await RenderAsync(name, data)).Expect(0).Output).Field("alt_text"));

    [Fact]
    public async Task The_later_of_two_spellings_of_an_option_is_used()
    {
        var run = await RenderAsync(
            "job.json", """{"chartType": "bar", "title": "Old", "Title": "New", "Data": {"k": ["a"], "n": [1]}}""");

        Assert.Contains("New", JsonElement.Parse(run.Expect(0).Output).Field("alt_text"));
        Assert.Contains("'Title' is used", run.Output);
    }

    [Theory]
    [InlineData(".", ". is a folder. Name a file to write.")]
    [InlineData("job.json/chart.png", "job.json/chart.png cannot be written.")]
    public async Task An_output_that_cannot_be_written_is_explained(string output, string message)
    {
        _tool.Folder.Write("job.json", "{" + Fields + "}");

        Assert.Contains(message, (await _tool.RunAsync("render", "job.json", "-o", output)).Expect(1).Errors);
    }

    public void Dispose() => _tool.Dispose();

    private Task<CliResult> RenderAsync(string name, string text)
    {
        _tool.Folder.Write(name, text);
        return _tool.RunAsync("render", name, "-o", "chart.png", "--json");
    }
}
