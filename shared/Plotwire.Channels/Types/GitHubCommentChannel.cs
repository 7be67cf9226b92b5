using Plotwire.Channels.Sending;
using Plotwire.Channels.Text;
using Plotwire.Notifications;

namespace Plotwire.Channels.Types;

/// <summary>A comment on an issue or a pull request. GitHub fetches the chart.</summary>
internal sealed class GitHubCommentChannel(ChannelHttpClient http, TimeProvider clock) : GitHubChannel(http, clock)
{
    private const int MaxCommentLength = 65_536;

    public override string Name => "github_comment";

    public override IReadOnlyList<ChannelField> Fields { get; } =
        [ChannelField.Token, Repository, FieldFor(NotificationOptions.GitHubIssue, "issue"), ChannelField.OtherHost];

    public override string Preview(ChannelMessage message)
    {
        var chart = message.Chart is { IsImage: true } image ? image : null;
        var shown = chart is null
            ? ""
            : "\n\n!" + MarkdownWriter.Write(
                RichText.Of(new TextSpan(Excerpt.Printable(chart.AltText), Link: chart.Url)));
        var links = message.Links(isChartShown: chart is not null);
        return message.FullText.Write(MaxCommentLength, text => MarkdownWriter.Write(text.Then(links)) + shown);
    }

    public override async Task<SendResult> SendAsync(SendRequest send, CancellationToken cancellation)
    {
        var own = send.Optional("issue");
        if ((send.Message.Option(NotificationOptions.GitHubIssue) ?? own) is not { } issue)
        {
            return new SendResult(SendStatus.Rejected, "Set the channel's issue or options.github_issue.");
        }

        // 404 does not disable the channel, because a token without access also gets 404, and that can be fixed.
        var sendResult = await PostAsync(
            send, $"issues/{issue}/comments", json =>
                json.WriteString("body", Preview(send.Message)), cancellation);
        return sendResult.GoneIf(sendResult.Status == 410 && issue == own);
    }
}
