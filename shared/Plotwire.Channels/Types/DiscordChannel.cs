using System.Text;
using Microsoft.AspNetCore.WebUtilities;
using Plotwire.Channels.Sending;
using Plotwire.Channels.Text;

namespace Plotwire.Channels.Types;

/// <summary>A Discord webhook. The message is one embed, with the chart uploaded into it.</summary>
internal sealed class DiscordChannel(ChannelHttpClient http) : ChannelType
{
    private const int MaxTitleLength = 256;
    private const int MaxDescription = 4_096;
    private const string UnknownWebhook = "10015";
    private const string InvalidToken = "50027";
    private const string UnknownThread = "10003";

    public override string Name => "discord";

    public override IReadOnlyList<ChannelField> Fields { get; } = [ChannelField.Url];

    public override string Preview(ChannelMessage message) => Description(message, isChartShown: true);

    public override async Task<SendResult> SendAsync(SendRequest send, CancellationToken cancellation) =>
        await PostAsync(send, await MessageChart.AttachAsync(send.Message.Chart, cancellation), cancellation);

    private static string Description(ChannelMessage message, bool isChartShown) =>
        message.Body.Write(MaxDescription, text => MarkdownWriter.Write(text.Then(message.Links(isChartShown))));

    private static void Write(Utf8JsonWriter json, ChannelMessage message, MessageChart? chart)
    {
        // A webhook notifies everyone that its text mentions, unless allowed_mentions is empty.
        json.WriteStartObject("allowed_mentions");
        json.WriteArray<string>("parse", [], json.WriteStringValue);
        json.WriteEndObject();
        json.WriteObjects("embeds", [message], (_, _) =>
        {
            var title = RichText.Of(new TextSpan(message.Subject)).Write(MaxTitleLength, MarkdownWriter.Write);
            var description = Description(message, isChartShown: chart is not null);
            json.WriteIfPresent("title", title.Length > 0 ? title : null);
            json.WriteIfPresent("description", description.Length > 0 ? description : null);
            json.WriteNumber("color", message.Color);
            if (chart is { IsImage: true })
            {
                json.WriteStartObject("image");
                json.WriteString("url", $"attachment://{chart.FileName}");
                json.WriteEndObject();
            }
        });
        json.WriteObjects<MessageChart>("attachments", chart is null ? [] : [chart], (_, file) =>
        {
            json.WriteNumber("id", 0);
            json.WriteString("filename", file.FileName);
            json.WriteString("description", file.AltText);
        });
    }

    private async Task<SendResult> PostAsync(SendRequest send, ChartAttachment? file, CancellationToken cancellation)
    {
        // Without wait, Discord answers 204 even for a message that it did not save.
        var url = new Uri(QueryHelpers.AddQueryString(send.Url.AbsoluteUri, "wait", "true"));
        var payload = PlainJson.Object(json => Write(json, send.Message, file?.Chart));
        var body = file is null
            ? ChannelHttpClient.Json(payload)
            : ChannelHttpClient.Upload("files[0]", file, ("payload_json", Encoding.UTF8.GetString(payload.Span)));
        var reply = await http.PostAsync(
            url, body, request => request.Headers.UserAgent.ParseAdd("DiscordBot (plotwire, 1)"), cancellation);

        var code = reply.IsSuccess ? null : reply.Field("code");
        var sendResult = SendResult.Of("Discord", reply, reply.IsSuccess ? null : reply.Field("message"))
            .GoneIf(reply.Status == 404 || code is UnknownWebhook or UnknownThread or InvalidToken);
        if (file is not null && sendResult.Result == SendStatus.Rejected)
        {
            // Discord may reject a file for reasons other than size. The message matters more, so send it alone.
            return await PostAsync(send, null, cancellation);
        }

        return sendResult with
        {
            RetryAfter = ServiceReplies.Seconds(reply.Field("retry_after")) ?? sendResult.RetryAfter,
        };
    }
}
