namespace Plotwire.Channels.Text;

/// <summary>
/// Formatted text, independent of any service's syntax. A <see cref="TextSpan"/> holds only literal text, and each
/// writer escapes it, so nothing that a user wrote can become markup.
/// </summary>
internal sealed record RichText(IReadOnlyList<TextBlock> Blocks)
{
    private const string Ellipsis = "…";

    public static RichText Empty { get; } = new([]);

    /// <summary>The number of visible characters.</summary>
    public int Length => Blocks.Sum(block => block.Spans.Sum(span => span.Text.Length));

    public static RichText Of(params IReadOnlyList<TextSpan> spans) =>
        spans.Any(span => span.Text.Length > 0) ? new([new TextBlock(TextBlockKind.Paragraph, spans)]) : Empty;

    public RichText Then(RichText next) => new([.. Blocks, .. next.Blocks]);

    /// <summary>
    /// The longest prefix that fits. The text is cut before it is written, so no escape or tag is split.
    /// </summary>
    public RichText Fit(Func<RichText, bool> fits)
    {
        if (fits(this))
        {
            return this;
        }

        var (longestFit, shortestMisfit) = (0, Length);
        while (shortestMisfit - longestFit > 1)
        {
            var middle = (longestFit + shortestMisfit) / 2;
            (longestFit, shortestMisfit) = fits(Truncate(middle)) ? (middle, shortestMisfit) : (longestFit, middle);
        }

        return Truncate(longestFit);
    }

    /// <summary>Writes as much as fits in <paramref name="length"/> characters.</summary>
    public string Write(int length, Func<RichText, string> write) => write(Fit(text => write(text).Length <= length));

    /// <summary>Writes each block, with a blank line between them except within a list.</summary>
    public string Join(Func<TextBlock, string> write) => string.Concat(Blocks.Select((block, index) =>
        index == 0 ? write(block)
        : block.Kind == TextBlockKind.Item && Blocks[index - 1].Kind == TextBlockKind.Item ? $"\n{write(block)}"
        : $"\n\n{write(block)}"));

    private RichText Truncate(int room)
    {
        var blocks = new List<TextBlock>();
        foreach (var block in Blocks)
        {
            foreach (var (index, span) in block.Spans.Index())
            {
                if (span.Text.Length > room)
                {
                    var end = room > 0 && char.IsHighSurrogate(span.Text[room - 1]) ? room - 1 : room;
                    var last = span with { Text = span.Text[..end] + Ellipsis };
                    return new([.. blocks, block with { Spans = [.. block.Spans.Take(index), last] }]);
                }

                room -= span.Text.Length;
            }

            blocks.Add(block);
        }

        return this;
    }
}

/// <summary>A paragraph, list item, quote or code block. Outside code, each line break is a separate span.</summary>
internal sealed record TextBlock(TextBlockKind Kind, IReadOnlyList<TextSpan> Spans)
{
    /// <summary>An item's number, if its list has numbers.</summary>
    public int? Number { get; init; }

    /// <summary>An item's nesting level. It is 0 in a top-level list.</summary>
    public int Depth { get; init; }

    public string Text => string.Concat(Spans.Select(span => span.Text));

    /// <summary>An item's indent and marker, for services that have no list syntax.</summary>
    public string Bullet => Kind != TextBlockKind.Item
        ? ""
        : new string(' ', 3 * Depth) + (Number is { } number ? FormattableString.Invariant($"{number}. ") : "• ");
}

internal enum TextBlockKind
{
    Paragraph,
    Item,
    Quote,
    Code,
}

internal sealed record TextSpan(string Text, TextSpanStyles Styles = TextSpanStyles.None, Uri? Link = null)
{
    public static TextSpan LineBreak { get; } = new("\n");

    public bool Has(TextSpanStyles style) => Styles.HasFlag(style);
}

[Flags]
internal enum TextSpanStyles
{
    None = 0,
    Bold = 1,
    Italic = 2,
    Strike = 4,
    Code = 8,
}
