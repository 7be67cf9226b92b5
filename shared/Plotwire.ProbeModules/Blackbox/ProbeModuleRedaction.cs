namespace Plotwire.ProbeModules.Blackbox;

/// <summary>Masks the values of a module that may be secret: credentials, and nearly all data that it sends.</summary>
internal static class ProbeModuleRedaction
{
    public const string Mask = "<secret>";

    private static readonly string[] SecretFields = ["password", "credentials", "bearer_token", "key", "body", "send"];

    private static readonly string[] PlainHeaders =
    [
        "Accept", "Accept-Encoding", "Accept-Language", "Cache-Control", "Content-Type", "Host", "Origin", "User-Agent",
    ];

    /// <summary>Any header can hold an API key, so only a few well-known headers count as not secret.</summary>
    public static bool IsPlainHeader(string name) => PlainHeaders.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>A module as JSON. It is built from the parsed tree, so it has none of the file's comments.</summary>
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
