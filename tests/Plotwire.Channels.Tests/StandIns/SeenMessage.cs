using System.Net;
using System.Text.RegularExpressions;
using Markdig;

namespace Plotwire.Channels.Tests.StandIns;

/// <summary>A message as its reader sees it.</summary>
internal sealed partial record SeenMessage(string RawText)
{
    private static readonly MarkdownPipeline Chat =
        new MarkdownPipelineBuilder().UseEmphasisExtras().UsePipeTables().Build();

    /// <summary>The text without zero-width spaces.</summary>
    public string Text => RawText.Replace("\u200B", "");

    /// <summary>Null where the service has no formatting.</summary>
    public IReadOnlyList<string>? Bold { get; init; }

    public IReadOnlyList<string> Links { get; init; } = [];

    public IReadOnlyList<string> Mentions { get; init; } = [];

    public byte[]? Upload { get; set; }

    public string? ImageUrl { get; init; }

    /// <summary>The service's ID for the message, and the ID of the message that it replies to.</summary>
    public (string? Id, string? Parent) Thread { get; init; }

    /// <summary>The destination, such as a chat or a path.</summary>
    public string? Destination { get; init; }

    public static SeenMessage OfMarkdown(string markdown) => OfHtml(Markdown.ToHtml(markdown, Chat));

    public static SeenMessage OfHtml(string html) => new(TextOf(html))
    {
        Bold = [.. BoldTag().Matches(html).Select(match => TextOf(match.Groups[2].Value))],
        Links = [.. Href().Matches(html).Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))],
        ImageUrl = Source().Match(html) is { Success: true } image ? image.Groups[1].Value : null,
    };

    /// <summary>For a service that finds mentions in the text that it shows.</summary>
    public SeenMessage WithMentions() => this with { Mentions = MentionsIn(RawText) };

    public static string[] MentionsIn(string text) => [.. Mention().Matches(text).Select(match => match.Value)];

    private static string TextOf(string html) => WebUtility.HtmlDecode(Tag().Replace(html, ""));

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex("<(b|strong)>(.*?)</\\1>")]
    private static partial Regex BoldTag();

    [GeneratedRegex("<a href=\"([^\"]*)\"")]
    private static partial Regex Href();

    [GeneratedRegex("<img src=\"(http[^\"]*)\"")]
    private static partial Regex Source();

    [GeneratedRegex(@"<[!@][\w^]+>|(?<!\w)@\w+|(?<!\w)#\d+")]
    private static partial Regex Mention();
}
