using System.Text.Json;
using Plotwire.Channels.Templates;
using Plotwire.Channels.Text;
using Plotwire.Core.Jobs;

namespace Plotwire.Channels.Tests.Text;

public sealed class TemplateTests
{
    private const string Context = """
        {"name": "SPY", "price": 1.50, "big": 12345678901234567890, "zero": 0, "yes": true, "no": false, "none": null,
         "empty": "", "tags": ["a", "b"], "nothing": [], "user": {"name": "Ada"}, "two words": "x", "株": "kabu",
         "*key*": 1, "url": "https://example.com/a_b?c=d&e", "script": "javascript:alert(1)", "path": "../a b"}
        """;

    [Theory]
    [InlineData("{{name}} {{ user.name }} {{tags.[1]}} {{[two words]}} {{株}}", "SPY Ada b x kabu")]
    [InlineData("{{price}} {{big}} {{zero}} {{yes}} {{no}}", "1.50 12345678901234567890 0 true false")]
    [InlineData("({{none}}{{missing}}{{missing.deeper}}{{empty}})", "()")]
    [InlineData("{{tags}}; {{user}}", "a, b; name: Ada")]
    [InlineData("{{#if zero}}a{{else if nothing}}b{{else if empty}}c{{else}}d{{/if}}{{#unless no}}e{{/unless}}", "de")]
    [InlineData("{{#each tags}}{{@index}}{{this}}{{../name}}{{#if @last}}.{{/if}}{{/each}}", "0aSPY1bSPY.")]
    [InlineData("{{#with user}}{{name}} {{@root.name}}{{/with}}", "Ada SPY")]
    [InlineData("a {{~name~}} b{{! no }}{{!-- {{not}} this --}}", "aSPYb")]
    [InlineData("{ {{name}}}", "{ SPY}")]
    [InlineData("({{tags.[9]}}{{tags.[-1]}}{{name.[0]}}{{nothing.[0]}})", "()")]
    [InlineData(@"\{{name}} {{name}}", "{{name}} SPY")]
    public void Variables_are_filled_in_as_Handlebars_does(string template, string expected) =>
        Assert.Equal(expected, MessageTemplate.Parse(template, "subject").ToLine(Of(Context)));

    [Theory]
    [InlineData("Hello {{name", "line 1, column 7")]
    [InlineData("a\r\n  {{#if x}} b", "line 2, column 3")]
    [InlineData("{{#if x}}\n{{/each}}", "line 2, column 1")]
    [InlineData("a {{/if}}", "line 1, column 3")]
    [InlineData("a {{else}}", "line 1, column 3")]
    [InlineData("{{#if x}}{{else}}{{else}}{{/if}}", "line 1, column 18")]
    [InlineData("{{#if}}{{/if}}", "line 1, column 1")]
    [InlineData("ab{{}}", "line 1, column 3")]
    [InlineData("{{upper name}}", "line 1, column 1")]
    [InlineData("{{#*inline \"a\"}}{{> a}}{{/inline}}{{> a}}", "line 1, column 1")]
    public void A_broken_template_is_refused_with_its_position(string template, string position)
    {
        var fault = Assert.Throws<JobException>(() => MessageTemplate.Parse(template, "body"));

        Assert.Equal(("invalid_template", "body"), (fault.Code, fault.Field));
        Assert.Contains($"body is broken at {position}: ", fault.Message);
    }

    [Theory]
    [InlineData("**a** _b_ ~~c~~ `d`", "**a** *b* ~~c~~ `d`")]
    [InlineData("# Title\ntext\nmore", "**Title**\n\ntext\nmore")]
    [InlineData("* a\n  * b\n\n3. c\n3. d", "- a\n   - b\n3. c\n4. d")]
    [InlineData("> a\n> b\n\n    {{name}} *x*", "> a\n> b\n\n```\nSPY *x*\n```")]
    [InlineData("a **{{missing}}** b", "a  b")]
    [InlineData("[log]({{url}})", "[log](https://example.com/a_b?c=d&e)")]
    [InlineData("[log](https://example.com/{{path}})", "[log](https://example.com/..%2Fa%20b)")]
    [InlineData("[log]({{script}}) [b](file:///etc)", "log b")]
    [InlineData("<i>a</i> [b", @"\<i\>a\</i\> \[b")]
    [InlineData("{{#each this}}{{#if @last}}{{@key}}{{/if}}{{/each}}", "path")]
    public void Markdown_keeps_its_meaning(string template, string expected) =>
        Assert.Equal(expected, MarkdownWriter.Write(MessageTemplate.Parse(template, "body").ToText(Of(Context))));

    [Theory]
    [InlineData("**a** _b_ ~~c~~ `d` [e](https://a.example/?a&b)", "*a* _b_ ~c~ `d` <https://a.example/?a&amp;b|e>")]
    [InlineData(@"\*a\* snake_case 1 < 2", "∗a∗ snake_case 1 &lt; 2")]
    public void Markdown_is_converted_to_Slack_mrkdwn(string markdown, string expected) =>
        Assert.Equal(expected, SlackWriter.Mrkdwn(MarkdownReader.Read(markdown)));

    [Fact]
    public void Loops_that_would_take_too_long_are_refused_before_they_run()
    {
        var template = MessageTemplate.Parse(
            "{{#each all}}{{#each @root.all}}{{#each @root.all}}{{/each}}{{/each}}{{/each}}", "body");
        var context = Of(JsonSerializer.Serialize(new { all = Enumerable.Range(0, 5_000) }));

        Assert.Equal("limit_exceeded", Assert.Throws<JobException>(() => template.ToText(context)).Code);
    }

    [Fact]
    public void Output_stops_growing_once_no_channel_could_take_it()
    {
        var template = MessageTemplate.Parse("{{#each all}}some words of our own {{@root.text}}{{/each}}", "body");
        var context = Of(JsonSerializer.Serialize(new { all = new int[50_000], text = new string('a', 60_000) }));

        Assert.InRange(template.ToText(context).Length, 100_000, 1_200_000);
    }

    [Fact]
    public void Markdown_that_nests_absurdly_deep_is_still_sent() =>
        Assert.EndsWith("end", PlainTextWriter.Write(MarkdownReader.Read(new string('>', 5_000) + " end")));

    [Theory]
    [InlineData("*", "*", 2_000)]
    [InlineData("*", "*", 200_000)]
    [InlineData("[", "", 5_000)]
    [InlineData("[a](", "", 200_000)]
    public void Markup_that_is_too_deep_or_too_slow_to_parse_stays_literal_text(string open, string close, int times)
    {
        var markdown =
            string.Concat(Enumerable.Repeat(open, times).Append("a").Concat(Enumerable.Repeat(close, times)));

        Assert.Equal(markdown, PlainTextWriter.Write(MarkdownReader.Read(markdown)));
    }

    [Fact]
    public void The_longest_chain_of_conditions_is_filled_in()
    {
        var chain = "{{#if no}}" + string.Concat(Enumerable.Repeat("{{else if no}}", 497)) + "{{else}}end{{/if}}";

        Assert.Equal("end", MessageTemplate.Parse(chain, "subject").ToLine(Of(Context)));
    }

    [Fact]
    public void A_long_list_keeps_its_formatting()
    {
        var list = MarkdownReader.Read(string.Concat(Enumerable.Repeat("- **a**: [b](https://a.example)\n", 5_000)));

        Assert.Equal(5_000, list.Blocks.Count(block => block.Spans[0].Has(TextSpanStyles.Bold)));
    }

    [Fact]
    public void A_loop_over_a_large_value_ends_when_the_output_is_full()
    {
        var template = MessageTemplate.Parse("{{#each all}}{{@root}}{{@root}}{{@root}}{{/each}}", "subject");
        var context = Of(JsonSerializer.Serialize(new { all = new int[100_000] }));

        Assert.StartsWith("all: 0, 0, 0", template.ToLine(context));
    }

    private static TemplateVariables Of(string json) => new(JsonElement.Parse(json));
}
