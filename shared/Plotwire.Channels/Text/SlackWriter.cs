using System.Text.RegularExpressions;

namespace Plotwire.Channels.Text;

/// <summary>
/// Writes a Slack message in two forms. Slack shows the rich-text block, whose text is literal. Slack's phone
/// notifications and Slack-compatible servers show the mrkdwn.
/// </summary>
internal static partial class SlackWriter
{
    // Slack recommends this limit for a message's text, and documents none for a rich-text block.
    private const int MaxTextLength = 4_000;
    private const int MaxBlocks = 50;

    private static readonly (TextSpanStyles Style, string Name, string Mark)[] Formats =
    [
        (TextSpanStyles.Code, "code", "`"),
        (TextSpanStyles.Strike, "strike", "~"),
        (TextSpanStyles.Italic, "italic", "_"),
        (TextSpanStyles.Bold, "bold", "*"),
    ];

    public static RichText Fit(RichText text, RichText closing) => text
        .Fit(part => part.Blocks.Count < MaxBlocks && Mrkdwn(part.Then(closing)).Length <= MaxTextLength)
        .Then(closing);

    public static string Mrkdwn(RichText text) => text.Join(block =>
    {
        var content = string.Concat(block.Spans.Select(Mrkdwn));
        return block.Kind switch
        {
            TextBlockKind.Code => $"```\n{Escape(block.Text.Replace('`', 'ˋ'))}\n```",
            TextBlockKind.Quote => $"> {content.Replace("\n", "\n> ")}",
            _ => block.Bullet + content,
        };
    });

    /// <summary>Writes the fields of one rich-text block.</summary>
    public static void WriteBlock(Utf8JsonWriter json, RichText text)
    {
        json.WriteString("type", "rich_text");
        json.WriteObjects("elements", text.Blocks.Index(), (_, entry) =>
        {
            var (index, block) = entry;
            json.WriteString("type", block.Kind switch
            {
                TextBlockKind.Code => "rich_text_preformatted",
                TextBlockKind.Quote => "rich_text_quote",
                _ => "rich_text_section",
            });

            // Slack puts no space between sections.
            var next = text.Blocks.ElementAtOrDefault(index + 1)?.Kind;
            var needsSpace =
                next == TextBlockKind.Paragraph && block.Kind is TextBlockKind.Paragraph or TextBlockKind.Item;
            TextSpan[] spans = block.Kind == TextBlockKind.Code
                ? [new(block.Text)]
                : [new(block.Bullet), .. block.Spans, new(needsSpace ? "\n\n" : "")];
            json.WriteObjects("elements", spans.Where(span => span.Text.Length > 0), WriteSpan);
        });
    }

    private static void WriteSpan(Utf8JsonWriter json, TextSpan span)
    {
        json.WriteString("type", span.Link is null ? "text" : "link");
        json.WriteString("text", MentionEscaping.Escape(span));
        json.WriteIfPresent("url", span.Link?.AbsoluteUri);
        if (span.Styles != TextSpanStyles.None)
        {
            json.WriteStartObject("style");
            foreach (var format in Formats.Where(format => span.Has(format.Style)))
            {
                json.WriteBoolean(format.Name, true);
            }

            json.WriteEndObject();
        }
    }

    private static string Mrkdwn(TextSpan span)
    {
        // Mrkdwn cannot escape its markup characters, so they are replaced with characters that look similar.
        var text = Escape(Mark().Replace(span.Text, mark => $"{"∗∼ˋˍ"["*~`_".IndexOf(mark.Value[0])]}"));
        var core = text.Trim();
        if (core.Length == 0)
        {
            return text;
        }

        var linked = span.Link is null ? core : $"<{Entities(span.Link.AbsoluteUri)}|{core}>";
        var marked = Formats.Where(format => span.Has(format.Style))
            .Aggregate(linked, (inner, format) => format.Mark + inner + format.Mark);
        return text[..^text.TrimStart().Length] + marked + text[text.TrimEnd().Length..];
    }

    // Slack-compatible servers also read Markdown links here, so that syntax is disabled too.
    private static string Escape(string text) =>
        Entities(MentionEscaping.Escape(text)).Replace("](", $"]{MentionEscaping.ZeroWidthSpace}(");

    private static string Entities(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    [GeneratedRegex(@"[*~`]|(?<![^\W_])_|_(?![^\W_])")]
    private static partial Regex Mark();
}
