using System.Text;
using Plotwire.Channels.Sending;
using Plotwire.Channels.Text;

namespace Plotwire.Channels.Types;

/// <summary>
/// A Microsoft Teams workflow, which accepts an Adaptive Card. All text is in TextRuns, which ignore Markdown.
/// </summary>
internal sealed class TeamsChannel(ChannelHttpClient http) : ChannelType
{
    // Teams accepts 28 KB, including what the workflow adds around the card. Above that, the workflow fails silently.
    private const int MaxBytes = 20_000;

    public override string Name => "teams";

    public override IReadOnlyList<ChannelField> Fields { get; } = [ChannelField.Url];

    public override string Preview(ChannelMessage message) => Encoding.UTF8.GetString(Payload(message).Span);

    public override async Task<SendResult> SendAsync(SendRequest send, CancellationToken cancellation)
    {
        var reply = await http.PostAsync(send.Url, ChannelHttpClient.Json(Payload(send.Message)), null, cancellation);
        return SendResult.Of("Teams", reply, reply.Field("error", "code")).GoneIf(reply.Status is 404 or 410);
    }

    private static ReadOnlyMemory<byte> Payload(ChannelMessage message) =>
        Payload(message, message.FullText.Fit(text => Payload(message, text).Length <= MaxBytes));

    private static ReadOnlyMemory<byte> Payload(ChannelMessage message, RichText text) => PlainJson.Object(json =>
    {
        json.WriteString("type", "message");
        json.WriteObjects("attachments", [message], (_, _) =>
        {
            json.WriteString("contentType", "application/vnd.microsoft.card.adaptive");
            json.WriteStartObject("content");
            WriteCard(json, message, text);
            json.WriteEndObject();
        });
    });

    private static void WriteCard(Utf8JsonWriter json, ChannelMessage message, RichText text)
    {
        json.WriteString("type", "AdaptiveCard");
        json.WriteString("version", "1.4");
        json.WriteStartObject("msteams");
        json.WriteString("width", "Full");
        json.WriteEndObject();

        // Teams may not show an image beyond 1,024 pixels or 1 MB, so the chart's link stays.
        json.WriteStartArray("body");
        foreach (var block in text.Then(message.Links(isChartShown: false)).Blocks)
        {
            json.WriteStartObject();
            json.WriteString("type", "RichTextBlock");
            json.WriteString("spacing", block.Kind == TextBlockKind.Item ? "Small" : "Default");
            TextSpan[] spans = [new(block.Kind == TextBlockKind.Quote ? "▏" : block.Bullet), .. block.Spans];
            json.WriteObjects("inlines", spans.Where(span => span.Text.Length > 0), WriteRun);
            json.WriteEndObject();
        }

        if (message.Chart is { IsImage: true } chart)
        {
            json.WriteStartObject();
            json.WriteString("type", "Image");
            json.WriteString("url", chart.Url.AbsoluteUri);
            json.WriteString("altText", chart.AltText);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteRun(Utf8JsonWriter json, TextSpan span)
    {
        // A card would turn {{DATE(…)}} into a date.
        var text = MentionEscaping.Escape(span);
        json.WriteString("type", "TextRun");
        json.WriteString("text", text.Contains("{{") ? text.Replace("{", "{" + MentionEscaping.ZeroWidthSpace) : text);
        json.WriteIfPresent("weight", span.Has(TextSpanStyles.Bold) ? "Bolder" : null);
        json.WriteIfPresent("fontType", span.Has(TextSpanStyles.Code) ? "Monospace" : null);
        if (span.Has(TextSpanStyles.Italic))
        {
            json.WriteBoolean("italic", true);
        }

        if (span.Has(TextSpanStyles.Strike))
        {
            json.WriteBoolean("strikethrough", true);
        }

        if (span.Link is not null)
        {
            json.WriteStartObject("selectAction");
            json.WriteString("type", "Action.OpenUrl");
            json.WriteString("url", span.Link.AbsoluteUri);
            json.WriteEndObject();
        }
    }
}
