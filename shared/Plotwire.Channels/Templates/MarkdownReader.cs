using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.EmphasisExtras;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using Plotwire.Channels.Text;
using Plotwire.Core.Egress;
using TextBlock = Plotwire.Channels.Text.TextBlock;

namespace Plotwire.Channels.Templates;

/// <summary>
/// Reduces Markdown to what all channels can show. Headings become bold, images links, and HTML plain text.
/// </summary>
internal sealed partial class MarkdownReader
{
    private const int MaxLinkLength = 2_000;
    private const int MaxDepth = 100;
    private const long MaxParseCost = 300_000_000;

    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UseEmphasisExtras(EmphasisExtraOptions.Strikethrough)
        .UseAutoLinks()
        .DisableHtml()
        .Build();

    private readonly List<TextBlock> _blocks = [];

    public static RichText Read(string markdown)
    {
        if (Paragraphs().Split(markdown).Sum(ParseCost) > MaxParseCost)
        {
            return Literal(VariablePlaceholders.Decode(markdown));
        }

        var reader = new MarkdownReader();
        try
        {
            reader.AddAll(Markdown.Parse(markdown, Pipeline), new TextBlock(TextBlockKind.Paragraph, []));
            return new RichText(reader._blocks);
        }
        catch (ArgumentException)
        {
            // Markdown that is nested too deeply is shown as literal text.
            return Literal(VariablePlaceholders.Decode(markdown));
        }
    }

    public static RichText Literal(string text) => RichText.Of(Normalize([new TextSpan(text)]));

    // Estimates the parsing cost. For each markup character, Markdig may search the rest of the paragraph.
    private static long ParseCost(string paragraph) =>
        (long)paragraph.Length * paragraph.Count(letter => letter is '[' or '(' or '<' or '*' or '_' or '~' or '`');

    [GeneratedRegex(@"\n(?=\n| {0,3}(?:[-*+]|1\.) \S)")]
    private static partial Regex Paragraphs();

    private static IEnumerable<TextSpan> SpansOf(ContainerInline? inlines, TextSpan format, int depth = 0) =>
        (inlines ?? Enumerable.Empty<Inline>()).SelectMany(inline => inline switch
        {
            // Markdig does not limit the nesting of emphasis, and a stack overflow would end the process.
            _ when depth > MaxDepth => throw new ArgumentException("It nests too deep.", nameof(inlines)),
            LiteralInline literal => [format with { Text = literal.Content.ToString() }],
            HtmlEntityInline entity => [format with { Text = entity.Transcoded.ToString() }],
            CodeInline code => [format with { Text = code.Content, Styles = format.Styles | TextSpanStyles.Code }],
            LineBreakInline => [TextSpan.LineBreak],
            AutolinkInline link => [format with { Text = link.Url, Link = Target(link.Url) }],
            LinkInline link => SpansOf(link, format with { Link = Target(link.Url) }, depth + 1),
            EmphasisInline emphasis =>
                SpansOf(emphasis, format with { Styles = format.Styles | StyleOf(emphasis) }, depth + 1),
            DelimiterInline stray => [format with { Text = stray.ToLiteral() }, .. SpansOf(stray, format, depth + 1)],
            ContainerInline other => SpansOf(other, format, depth + 1),
            _ => [],
        });

    private static TextSpanStyles StyleOf(EmphasisInline emphasis) => emphasis switch
    {
        { DelimiterChar: '~' } => TextSpanStyles.Strike,
        { DelimiterCount: 1 } => TextSpanStyles.Italic,
        _ => TextSpanStyles.Bold,
    };

    private static Uri? Target(string? text) =>
        WebUrl.Parse(VariablePlaceholders.DecodeInUrl(text ?? "")) is { AbsoluteUri.Length: <= MaxLinkLength } url
            ? url
            : null;

    /// <summary>Merges adjacent spans of equal style, restores values, and makes each line break a span.</summary>
    private static List<TextSpan> Normalize(IEnumerable<TextSpan> spans)
    {
        var runs = new List<(TextSpan Format, StringBuilder Text)>();
        foreach (var span in spans)
        {
            if (runs.Count == 0 || runs[^1].Format != span with { Text = "" })
            {
                runs.Add((span with { Text = "" }, new StringBuilder()));
            }

            runs[^1].Text.Append(span.Text);
        }

        var tidy = runs
            .SelectMany(run => VariablePlaceholders.Decode(run.Text.ToString()).Split('\n')
                .SelectMany(line => new[] { TextSpan.LineBreak, run.Format with { Text = line } })
                .Skip(1))
            .Where(span => span.Text.Length > 0)
            .SkipWhile(span => span == TextSpan.LineBreak)
            .ToList();
        return tidy[..(tidy.FindLastIndex(span => !string.IsNullOrWhiteSpace(span.Text)) + 1)];
    }

    private void AddAll(ContainerBlock container, TextBlock form)
    {
        foreach (var child in container)
        {
            switch (child)
            {
                case CodeBlock code:
                    Add(new TextBlock(
                        TextBlockKind.Code,
                        [new TextSpan(VariablePlaceholders.Decode(code.Lines.ToString()), TextSpanStyles.Code)]));
                    break;
                case LeafBlock leaf:
                    var format = new TextSpan("", leaf is HeadingBlock ? TextSpanStyles.Bold : TextSpanStyles.None);
                    Add(form with { Spans = Normalize(SpansOf(leaf.Inline, format)) });
                    break;
                case ListBlock list:
                    AddItems(list, form.Kind == TextBlockKind.Item ? form.Depth + 1 : 0);
                    break;
                case QuoteBlock quote:
                    AddAll(quote, new TextBlock(TextBlockKind.Quote, []));
                    break;
            }
        }
    }

    private void AddItems(ListBlock list, int depth)
    {
        var first = int.TryParse(list.OrderedStart, CultureInfo.InvariantCulture, out var start) ? start : 1;
        foreach (var (index, item) in list.OfType<ListItemBlock>().Index())
        {
            // An item can be at most one level deeper than the previous item. Its parent may have been empty and
            // dropped.
            var deepest = _blocks is [.., { Kind: TextBlockKind.Item } previous] ? previous.Depth + 1 : 0;
            AddAll(item, new TextBlock(TextBlockKind.Item, [])
            {
                Number = list.IsOrdered ? first + index : null,
                Depth = Math.Min(depth, deepest),
            });
        }
    }

    private void Add(TextBlock block)
    {
        if (!string.IsNullOrWhiteSpace(block.Text))
        {
            _blocks.Add(block);
        }
    }
}
