using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;
using Markdig;
using Plotwire.Channels.Templates;
using Plotwire.Channels.Text;
using Plotwire.Core.Jobs;

namespace Plotwire.Channels.Tests.Text;

/// <summary>Checks the Markdown that we write by rendering it to HTML with Markdig.</summary>
public sealed partial class ConversionProperties
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UseEmphasisExtras(
        Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough).UsePipeTables().UseAutoLinks().Build();

    private static readonly Gen<string> TrickyText = OneOf(
        "a",
        "b c",
        " ",
        "    ",
        "\t",
        "\n",
        "\n\n",
        "*",
        "**",
        "_",
        "~~",
        "`",
        "```",
        "\\",
        "[",
        "](",
        ")",
        "!",
        "<",
        ">",
        "<b>", "&", "&amp;", "#", "# ", "- ", "+ ", "1. ", "2) ", "===", "---", "|", "@", "@all", "#1", ".", ":", "\"",
        "https://example.com/a_b", "é", "株", "😀", "\uFDD0", "\uFDD1", "{{x}}").Array[1, 10].Select(string.Concat);

    private static readonly Gen<TextSpan> AnySpan = Gen.Select(
        TrickyText.Select(text => VariablePlaceholders.Clean(text).Replace('\n', ' ')).Where(text => text.Length > 0),
        Gen.Int[0, 15],
        Gen.Int[0, 3],
        (text, styles, link) =>
            new TextSpan(text, (TextSpanStyles)styles, link == 0 ? new Uri("https://example.com/(a)") : null));

    [Fact]
    public void Any_variable_value_is_shown_as_literal_text_and_adds_no_markup()
    {
        var template = MessageTemplate.Parse("{{x}}\n\nA **{{x}}**\n\n- {{x}} B", "body");
        Check(TrickyText, value =>
        {
            var text = template.ToText(new TemplateVariables(JsonSerializer.SerializeToElement(new { x = value })));
            var expected = Visible(VariablePlaceholders.Clean($"{value}A{value}{value}B"));

            Assert.All([Markdown.ToHtml(MarkdownWriter.Write(text), Pipeline), HtmlWriter.Write(text)], html =>
            {
                Assert.Equal(expected, Visible(SeenMessage.OfHtml(html).Text).Replace("•", ""));
                Assert.Equal(
                    Visible(VariablePlaceholders.Clean(value)), Visible(string.Concat(SeenMessage.OfHtml(html).Bold!)));
                Assert.Empty(Tag().Matches(html).Select(tag => tag.Groups["name"].Value)
                    .Except(["p", "strong", "b", "ul", "li", "div", "br"]));
            });
            Assert.Empty(SeenMessage.OfMarkdown(MarkdownWriter.Write(text)).WithMentions().Mentions);
            Assert.Empty(SeenMessage.MentionsIn(SlackWriter.Mrkdwn(text)));
        });
    }

    [Fact]
    public void Each_character_keeps_its_styles_in_Markdown() => Check(AnySpan.Array[1, 4], spans =>
    {
        var text = RichText.Of(spans);

        var markdown = MarkdownWriter.Write(text);

        Assert.True(StylesOf(HtmlWriter.Write(text)) == StylesOf(Markdown.ToHtml(markdown, Pipeline)), markdown);
    });

    [Fact]
    public void Truncated_text_fits_is_a_prefix_and_splits_no_character() =>
        Check(Gen.Select(TrickyText.Array[1, 6].Select(string.Concat), Gen.Int[80, 200]), pair =>
        {
            var (whole, limit) = (MarkdownReader.Read(pair.Item1), pair.Item2);

            var part = whole.Fit(text => MarkdownWriter.Write(text).Length <= limit);

            var kept = string.Concat(part.Blocks.Select(block => block.Text));
            Assert.InRange(MarkdownWriter.Write(part).Length, 0, limit);
            Assert.StartsWith(kept.TrimEnd('…'), string.Concat(whole.Blocks.Select(block => block.Text)));
            Assert.DoesNotContain(System.Text.Rune.ReplacementChar, kept.EnumerateRunes());
        });

    [Fact]
    public void Any_template_is_filled_in_or_refused_with_a_position()
    {
        var pieces = OneOf(
            "{{", "}}", "{", "}", "x", " ", "\n", "\\", "~", "!", "&", "{{x}}", "{{#if x}}", "{{/if}}", "{{else}}",
            "{{#each x}}", "{{/each}}", "{{this}}", "{{../x}}", "{{@key}}");
        var variables = new TemplateVariables(JsonElement.Parse("""{"x": ["**a**"]}"""));
        Check(
            pieces.Array[1, 6].Select(string.Concat),
            source =>
            {
                try
                {
                    var spans =
                        MessageTemplate.Parse(source, "body").ToText(variables).Blocks.SelectMany(block => block.Spans);
                    Assert.DoesNotContain(spans, span => span.Has(TextSpanStyles.Bold));
                }
                catch (JobException fault)
                {
                    Assert.Contains("at line ", fault.Message);
                }
            });
    }

    private static Gen<string> OneOf(params string[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static void Check<T>(Gen<T> inputs, Action<T> assert)
    {
        foreach (var input in inputs.Cases(1_000))
        {
            var failure = Record.Exception(() => assert(input));
            Assert.True(failure is null, $"{JsonSerializer.Serialize<object?>(input)}: {failure}");
        }
    }

    private static string Visible(string text) =>
        string.Concat(text.Where(letter => !char.IsWhiteSpace(letter) && letter != '\u200B'));

    /// <summary>Each visible character, with the tags that are open around it.</summary>
    private static string StylesOf(string html)
    {
        var names = new Dictionary<string, string> { ["strong"] = "b", ["em"] = "i", ["del"] = "s" };
        var open = new List<string>();
        var looks = new List<string>();
        foreach (Match piece in TagOrText().Matches(html))
        {
            var name = piece.Groups["name"].Value;
            if (name.Length == 0)
            {
                var look = string.Concat(open.Order());
                looks.AddRange(Visible(WebUtility.HtmlDecode(piece.Value)).Select(letter => $"{letter}{look}"));
            }
            else if (!open.Remove(names.GetValueOrDefault(name, name)))
            {
                open.Add(names.GetValueOrDefault(name, name));
            }
        }

        return string.Join(' ', looks);
    }

    [GeneratedRegex(@"</?(?<name>\w+)[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"</?(?<name>\w+)[^>]*>|[^<]+")]
    private static partial Regex TagOrText();
}
