using System.Text.Json.Nodes;

namespace Plotwire.Tests.Released;

/// <summary>
/// Lists what an OpenAPI document promises, one fact on each line, so that two documents can be compared whatever
/// their layout is.
/// </summary>
internal sealed class OpenApiFacts(JsonNode document)
{
    private const string Required = " must be sent";

    /// <summary>A requirement may be dropped in a later release, and may not be added.</summary>
    public static bool IsRequirement(string fact) => fact.EndsWith(Required, StringComparison.Ordinal);

    /// <summary>The object or the operation that has the required field or parameter.</summary>
    public static string ParentOf(string requirement) => requirement[..requirement.LastIndexOfAny(['.', '?'])].Trim();

    public IEnumerable<string> List() =>
        from path in document["paths"]!.AsObject().Concat(document["webhooks"]!.AsObject())
        from method in path.Value!.AsObject()
        where method.Key != "parameters"
        from fact in OfOperation($"{method.Key} {path.Key}", method.Value!, path.Value!["parameters"])
        select fact;

    private static IEnumerable<KeyValuePair<string, JsonNode>> Entries(JsonNode? node) =>
        (node as JsonObject ?? []).Select(entry => KeyValuePair.Create(entry.Key, entry.Value!));

    private static IEnumerable<JsonNode> Items(JsonNode? node) =>
        node is JsonArray list ? list.OfType<JsonNode>() : node is null ? [] : [node];

    private IEnumerable<string> OfOperation(string route, JsonNode operation, JsonNode? sharedParameters)
    {
        var parameters = Items(sharedParameters).Concat(Items(operation["parameters"])).Select(Resolve).ToList();
        var responses = Entries(operation["responses"]).ToList();

        // Plotwire sends the body of a webhook, so that body follows the rules for a response.
        var isRequest = route.Contains('/');
        return
        [
            route,
            $"{route} is named {operation["operationId"]}",
            .. operation["security"] is JsonArray { Count: 0 } ? [$"{route} needs no key"] : Array.Empty<string>(),
            .. parameters.Select(parameter => $"{route} ?{parameter["name"]}"),
            .. parameters.Where(parameter => (bool?)parameter["required"] == true)
                .Select(parameter => $"{route} ?{parameter["name"]}{Required}"),
            .. OfContent($"{route} body", operation["requestBody"], isRequest),
            .. responses.Select(response => $"{route} {response.Key}"),
            .. responses.SelectMany(response => OfContent($"{route} {response.Key}", Resolve(response.Value), false)),
        ];
    }

    private IEnumerable<string> OfContent(string place, JsonNode? message, bool isRequest) =>
    [
        .. Entries(message?["headers"]).Select(header => $"{place} has the header {header.Key}"),
        .. Entries(message?["content"]).Select(media => $"{place} {media.Key}"),
        .. Entries(message?["content"]).Where(media => media.Key.EndsWith("json", StringComparison.Ordinal))
            .SelectMany(media => OfSchema($"{place} {media.Key} ", media.Value["schema"], isRequest, [])),
    ];

    private IEnumerable<string> OfSchema(string place, JsonNode? node, bool isRequest, JsonNode[] ancestors)
    {
        if (node is not JsonObject schema || ancestors.Contains(schema))
        {
            return [];
        }

        JsonNode[] path = [.. ancestors, schema];
        var parts = new[] { "allOf", "anyOf", "oneOf" }.SelectMany(keyword => Items(schema[keyword]))
            .Concat(schema["$ref"] is null ? [] : [Resolve(schema)]);
        return
        [
            .. parts.SelectMany(part => OfSchema(place, part, isRequest, path)),
            .. Items(schema["type"]).Select(type => $"{place} can be {type}"),
            .. Items(schema["enum"]).Select(value => $"{place} can be {value.ToJsonString()}"),
            .. Items(schema["required"]).Select(name => $"{place}.{name}{(isRequest ? Required : " is always there")}"),
            .. OfSchema($"{place}[]", schema["items"], isRequest, path),
            .. Entries(schema["properties"]).SelectMany(field =>
                OfSchema($"{place}.{field.Key}", field.Value, isRequest, path).Append($"{place}.{field.Key}")),
        ];
    }

    private JsonNode Resolve(JsonNode node) => (string?)node["$ref"] is { } reference
        ? reference.Split('/').Skip(1).Aggregate(document, (parent, name) => parent[name]!)
        : node;
}
