namespace Plotwire.Channels.Text;

/// <summary>For channels that have no formatting. A link's text is followed by its URL.</summary>
internal static class PlainTextWriter
{
    public static string Write(RichText text) => text.Join(block =>
    {
        var content = string.Concat(block.Spans.Select((_, index) => Write(block.Spans, index)));
        return block.Kind == TextBlockKind.Quote ? $"> {content.Replace("\n", "\n> ")}" : block.Bullet + content;
    });

    private static string Write(IReadOnlyList<TextSpan> spans, int index)
    {
        var span = spans[index];
        var endsLink = span.Link is not null && span.Link != spans.ElementAtOrDefault(index + 1)?.Link;
        return endsLink && span.Text != span.Link!.OriginalString
            ? $"{span.Text} ({span.Link.AbsoluteUri})"
            : span.Text;
    }
}
