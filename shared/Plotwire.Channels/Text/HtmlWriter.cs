namespace Plotwire.Channels.Text;

internal static class HtmlWriter
{
    private static readonly (TextSpanStyles Style, string Tag)[] Tags =
    [
        (TextSpanStyles.Code, "code"), (TextSpanStyles.Strike, "s"),
        (TextSpanStyles.Italic, "i"), (TextSpanStyles.Bold, "b"),
    ];

    /// <summary>Uses only the entities that every client supports, including Telegram.</summary>
    public static string Escape(string text) =>
        text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;");

    /// <summary>Styles are inline, because mail clients remove style sheets.</summary>
    public static string Write(RichText text) => string.Join('\n', text.Blocks.Select(block =>
    {
        var content = string.Concat(block.Spans.Select(Write)).Replace("\n", "<br>");
        var indent = FormattableString.Invariant($"{28 + (20 * block.Depth)}px");
        return block.Kind switch
        {
            TextBlockKind.Item =>
                $"""<div style="margin:4px 0 4px {indent};text-indent:-14px">{block.Bullet.Trim()} {content}</div>""",
            TextBlockKind.Quote =>
                $"""<blockquote style="margin:12px 0;padding-left:12px;border-left:3px solid #ccd">{content}"""
                    + "</blockquote>",
            TextBlockKind.Code =>
                $"""<pre style="padding:12px;background:#f4f5f7;white-space:pre-wrap">{Escape(block.Text)}</pre>""",
            _ => $"""<p style="margin:12px 0">{content}</p>""",
        };
    }));

    public static string Write(TextSpan span)
    {
        var html = Tags.Where(tag => span.Has(tag.Style))
            .Aggregate(Escape(span.Text), (inner, tag) => $"<{tag.Tag}>{inner}</{tag.Tag}>");
        return span.Link is null ? html : $"""<a href="{Escape(span.Link.AbsoluteUri)}">{html}</a>""";
    }
}
