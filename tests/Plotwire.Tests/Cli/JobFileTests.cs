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

    public void Dispose() => _tool.Dispose();

    private Task<CliResult> RenderAsync(string name, string text)
    {
        _tool.Folder.Write(name, text);
        return _tool.RunAsync("render", name, "-o", "chart.png", "--json");
    }
}
