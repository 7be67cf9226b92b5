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
/// Reduces Markdown to what every channel can show. A heading is bold, an image a link, and HTML text.
/// </summary>
internal sealed partial class MarkdownReader
{
    private const int LongestLink = 2_000;
    private const int DeepestNesting = 100;
    private const long MostWork = 300_000_000;

    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UseEmphasisExtras(EmphasisExtraOptions.Strikethrough)
        .UseAutoLinks()
        .DisableHtml()
        .Build();

    private readonly List<TextBlock> _blocks = [];

    public static RichText Read(string markdown)
    {
        if (Paragraphs().Split(markdown).Sum(WorkFor) > MostWork)
        {
            return Literal(VariablePlaceholders.Release(markdown));
        }

        var reader = new MarkdownReader();
        try
        {
            reader.AddAll(Markdown.Parse(markdown, Pipeline), new TextBlock(TextBlockKind.Paragraph, []));
            return new RichText(reader._blocks);
        }
        catch (ArgumentException)
        {
            // What nests absurdly deep can still be read as it stands.
            return Literal(VariablePlaceholders.Release(markdown));
        }
    }

    public static RichText Literal(string text) => RichText.Of(Tidy([new TextSpan(text)]));

    // For each mark, Markdig may search the rest of its paragraph.
    private static long WorkFor(string paragraph) =>
        (long)paragraph.Length * paragraph.Count(letter => letter is '[' or '(' or '<' or '*' or '_' or '~' or '`');

    [GeneratedRegex(@"\n(?=\n| {0,3}(?:[-*+]|1\.) \S)")]
    private static partial Regex Paragraphs();

    private static IEnumerable<TextSpan> SpansOf(ContainerInline? inlines, TextSpan look, int depth = 0) =>
        (inlines ?? Enumerable.Empty<Inline>()).SelectMany(inline => inline switch
        {
            // Markdig sets emphasis no such limit, and a stack that overflows ends the process.
            _ when depth > DeepestNesting => throw new ArgumentException("It nests too deep.", nameof(inlines)),
            LiteralInline literal => [look with { Text = literal.Content.ToString() }],
            HtmlEntityInline entity => [look with { Text = entity.Transcoded.ToString() }],
            CodeInline code => [look with { Text = code.Content, Styles = look.Styles | TextSpanStyles.Code }],
            LineBreakInline => [TextSpan.LineBreak],
            AutolinkInline link => [look with { Text = link.Url, Link = Target(link.Url) }],
            LinkInline link => SpansOf(link, look with { Link = Target(link.Url) }, depth + 1),
            EmphasisInline emphasis =>
                SpansOf(emphasis, look with { Styles = look.Styles | StyleOf(emphasis) }, depth + 1),
            DelimiterInline stray => [look with { Text = stray.ToLiteral() }, .. SpansOf(stray, look, depth + 1)],
            ContainerInline other => SpansOf(other, look, depth + 1),
            _ => [],
        });

    private static TextSpanStyles StyleOf(EmphasisInline emphasis) => emphasis switch
    {
        { DelimiterChar: '~' } => TextSpanStyles.Strike,
        { DelimiterCount: 1 } => TextSpanStyles.Italic,
        _ => TextSpanStyles.Bold,
    };

    private static Uri? Target(string? text) =>
        WebUrl.Parse(VariablePlaceholders.ReleaseInUrl(text ?? "")) is { AbsoluteUri.Length: <= LongestLink } url ? url : null;

    /// <summary>Joins neighbours that look alike, fills in the values, and gives each line break a span.</summary>
    private static List<TextSpan> Tidy(IEnumerable<TextSpan> spans)
    {
        var runs = new List<(TextSpan Look, StringBuilder Text)>();
        foreach (var span in spans)
        {
            if (runs.Count == 0 || runs[^1].Look != span with { Text = "" })
            {
                runs.Add((span with { Text = "" }, new StringBuilder()));
            }

            runs[^1].Text.Append(span.Text);
        }

        var tidy = runs
            .SelectMany(run => VariablePlaceholders.Release(run.Text.ToString()).Split('\n')
                .SelectMany(line => new[] { TextSpan.LineBreak, run.Look with { Text = line } })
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
                    Add(new TextBlock(TextBlockKind.Code, [new TextSpan(VariablePlaceholders.Release(code.Lines.ToString()), TextSpanStyles.Code)]));
                    break;
                case LeafBlock leaf:
                    var look = new TextSpan("", leaf is HeadingBlock ? TextSpanStyles.Bold : TextSpanStyles.None);
                    Add(form with { Spans = Tidy(SpansOf(leaf.Inline, look)) });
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
            // An item cannot lie more than one level below the one before it, which may have been empty.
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
