using System.Text.Json;
using Plotwire.Core.Documents;

namespace Plotwire.Probing.Blackbox;

/// <summary>What in a module may be a secret: its credentials, and nearly all else that it sends.</summary>
internal static class ProbeModuleRedaction
{
    public const string Mask = "<secret>";

    private static readonly string[] SecretFields = ["password", "credentials", "bearer_token", "key", "body", "send"];

    private static readonly string[] PlainHeaders =
    [
        "Accept", "Accept-Encoding", "Accept-Language", "Cache-Control", "Content-Type", "Host", "Origin", "User-Agent",
    ];

    /// <summary>A key can go by any name, so only a few well-known headers count as no secret.</summary>
    public static bool IsPlainHeader(string name) => PlainHeaders.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>A module as JSON. It is made from the tree, so no comment of the file is in it.</summary>
    public static JsonElement Of(YamlNode module) =>
        JsonElement.Parse(PlainJson.Object(json => WriteFields(json, module, areHeaders: false)).Span);

    private static void WriteFields(Utf8JsonWriter json, YamlNode mapping, bool areHeaders)
    {
        foreach (var (name, (_, value)) in mapping.Fields ?? [])
        {
            json.WritePropertyName(name);
            if (name == "secrets" || (areHeaders ? !IsPlainHeader(name) : SecretFields.Contains(name)))
            {
                json.WriteStringValue(Mask);
            }
            else
            {
                Write(json, value, name is "headers" or "http_headers");
            }
        }
    }

    private static void Write(Utf8JsonWriter json, YamlNode node, bool areHeaders)
    {
        if (node.Fields is not null)
        {
            json.WriteStartObject();
            WriteFields(json, node, areHeaders);
            json.WriteEndObject();
        }
        else if (node.Items is not null)
        {
            json.WriteStartArray();
            foreach (var item in node.Items)
            {
                Write(json, item, areHeaders);
            }

            json.WriteEndArray();
        }
        else
        {
            json.WriteStringValue(node.Text);
        }
    }
}
