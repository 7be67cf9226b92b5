using System.Globalization;
using Plotwire.Core.Egress;

namespace Plotwire.Channels.Sending;

/// <summary>Reads a service's response, which may be anything, such as a proxy's page or truncated JSON.</summary>
internal static class ServiceReplies
{
    private const double MaxWaitSeconds = 86_400;

    /// <summary>The value at a path in a JSON reply, as text. Null if there is none.</summary>
    public static string? Field(this HttpReply reply, params ReadOnlySpan<string> path)
    {
        try
        {
            var value = JsonElement.Parse(reply.Body.Span);
            foreach (var name in path)
            {
                if (value.ValueKind != JsonValueKind.Object || !value.TryGetProperty(name, out value))
                {
                    return null;
                }
            }

            return value.ValueKind switch
            {
                JsonValueKind.Null => null,
                JsonValueKind.String => value.GetString(),
                _ => value.GetRawText(),
            };
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    public static TimeSpan? Seconds(string? text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var seconds) && seconds >= 0
            ? TimeSpan.FromSeconds(Math.Min(seconds, MaxWaitSeconds))
            : null;
}
