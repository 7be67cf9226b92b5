using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Web;
using Json.Schema;

namespace Plotwire.Tests.OpenApi;

/// <summary>Validates requests and responses against the server's OpenAPI document.</summary>
internal sealed partial class OpenApiValidator(JsonObject document)
{
    private static readonly EvaluationOptions Strict = new()
    {
        OutputFormat = OutputFormat.List,
        RequireFormatValidation = true,
    };

    private readonly ConcurrentDictionary<string, Lazy<JsonSchema>> _schemas = [];

    public JsonObject Document => document;

    public IReadOnlyList<(string Method, string Path, JsonObject Operation)> Operations { get; } =
        [
            .. from path in document["paths"]!.AsObject()
               from entry in path.Value!.AsObject()
               select (entry.Key.ToUpperInvariant(), path.Key, entry.Value!.AsObject()),
        ];

    public static async Task<OpenApiValidator> OfAsync(Server server) =>
        new(JsonNode.Parse((await server.Api.As(null).GetAsync("/openapi.json")).Expect(200).Bytes)!.AsObject());

    /// <summary>
    /// Runs <paramref name="scenario"/> with a client that validates every request and response. Each operation with
    /// this tag must succeed at least once.
    /// </summary>
    public static async Task CheckTagAsync(Server server, string tag, Func<Client, Task> scenario)
    {
        var validator = await OfAsync(server);
        var seen = new ConcurrentBag<JsonObject>();

        await scenario(new Client(server.Api.Url, Server.AdminKey)
        {
            OnResponse = async (request, answer) =>
            {
                var operation = await validator.CheckAsync(request, answer);
                if (answer.Status < 400)
                {
                    seen.Add(operation);
                }
            },
        });

        var tagged = validator.Operations.Where(entry => (string?)entry.Operation["tags"]![0] == tag).ToList();
        Assert.NotEmpty(tagged);
        Assert.Empty(tagged.Where(entry => !seen.Contains(entry.Operation)).Select(entry => entry.Method + entry.Path));
    }

    /// <summary>
    /// Lists a value's schema errors. An undeclared field is an error here, although clients allow it.
    /// </summary>
    public List<string> ErrorsOf(JsonNode schema, JsonElement value)
    {
        var result = _schemas.GetOrAdd(schema.ToJsonString(), _ => new(() => Build(schema)))
            .Value.Evaluate(value, Strict);
        var details = result.Details ?? [];
        if (!result.IsValid)
        {
            return [.. details.Append(result).SelectMany(detail =>
                (detail.Errors ?? []).Select(error => $"{detail.InstanceLocation}: {error.Value}")).DefaultIfEmpty("")];
        }

        var named =
            from detail in details.Append(result)
            from annotation in detail.Annotations ?? []
            where annotation.Key is "properties" or "additionalProperties"
            group annotation.Value by detail.InstanceLocation;
        return
        [
            .. from place in named
               from field in place.Key.Evaluate(value)!.Value.EnumerateObject()
               where !place.Any(names => names.ValueKind == JsonValueKind.True
                   || names.EnumerateArray().Any(name => name.ValueEquals(field.Name)))
               select $"{place.Key}/{field.Name} is not described",
        ];
    }

    public IEnumerable<JsonNode> ParametersOf(string path, JsonObject operation) =>
        new[] { document["paths"]![path]!["parameters"], operation["parameters"] }
            .SelectMany(list => list?.AsArray() ?? [])
            .Select(parameter => Resolve(parameter!));

    /// <returns>The operation that the request was for.</returns>
    public async Task<JsonObject> CheckAsync(HttpRequestMessage request, ApiResponse answer)
    {
        var target = request.RequestUri!;
        var (_, path, operation) = Operations
            .Where(entry => entry.Method == request.Method.Method
                && Regex.IsMatch(target.AbsolutePath, $"^{Placeholder().Replace(entry.Path, "[^/]+")}$"))
            .OrderBy(entry => entry.Path.Count('{'))
            .FirstOrDefault();
        Assert.True(operation is not null, $"The document does not describe {request.Method} {target.AbsolutePath}.");

        var faults = ResponseErrors(operation, answer);
        if (answer.Status < 400)
        {
            var known = ParametersOf(path, operation).Select(parameter => (string?)parameter["name"]);
            faults.AddRange(HttpUtility.ParseQueryString(target.Query).AllKeys.Except(known)
                .Select(name => $"the parameter {name} is not described"));
            faults.AddRange(
                (await RequestBodyErrorsAsync(operation, request.Content)).Select(fault => $"request{fault}"));
        }

        Assert.True(faults.Count == 0, $"{request.Method} {path} gave {answer}\n{string.Join('\n', faults)}");
        return operation;
    }

    private List<string> ResponseErrors(JsonObject operation, ApiResponse answer)
    {
        var responses = operation["responses"]!;
        if ((responses[$"{answer.Status}"] ?? (answer.Status < 400 ? null : responses["default"])) is not { } listed)
        {
            return [$"the status {answer.Status} is not described"];
        }

        var response = Resolve(listed);
        var type = answer.Headers.GetValueOrDefault("Content-Type")?[0].Split(';')[0];
        return
        [
            .. from header in response["headers"]?.AsObject() ?? []
               where (bool?)header.Value!["required"] == true && !answer.Headers.ContainsKey(header.Key)
               select $"the header {header.Key} is missing",
            .. ContentErrors(response["content"], type, answer.Bytes),
        ];
    }

    private async Task<List<string>> RequestBodyErrorsAsync(JsonObject operation, HttpContent? content) =>
        await (content?.ReadAsByteArrayAsync() ?? Task.FromResult<byte[]>([])) is { Length: > 0 } body
            ? ContentErrors(
                operation["requestBody"]?["content"],
                content!.Headers.ContentType?.MediaType ?? "application/octet-stream",
                body)
            : (bool?)operation["requestBody"]?["required"] == true ? [": it needed no body"] : [];

    private List<string> ContentErrors(JsonNode? content, string? type, byte[] body) =>
        content is null && body.Length == 0 ? []
        : content?[type ?? ""] is not { } media ? [$": the content type '{type}' is not described"]
        : type!.EndsWith("json", StringComparison.Ordinal) ? ErrorsOf(media["schema"]!, JsonElement.Parse(body))
        : [];

    private JsonNode Resolve(JsonNode node) => (string?)node["$ref"] is { } reference
        ? reference.Split('/').Skip(1).Aggregate((JsonNode)document, (parent, name) => parent[name]!)
        : node;

    /// <summary>Builds a self-contained schema from this schema and the components that it references.</summary>
    private JsonSchema Build(JsonNode schema)
    {
        var definitions = new JsonObject();
        var waiting = new Queue<JsonNode>([schema]);
        while (waiting.TryDequeue(out var next))
        {
            var names = Reference().Matches(next.ToJsonString()).Select(match => match.Groups[1].Value);
            foreach (var name in names.Where(name => !definitions.ContainsKey(name)))
            {
                waiting.Enqueue(definitions[name] = document["components"]!["schemas"]![name]!.DeepClone());

                // The discriminator is an OpenAPI hint for code generators, not a JSON Schema keyword.
                definitions[name]!.AsObject().Remove("discriminator");
            }
        }

        var whole = schema.DeepClone();
        whole["$schema"] = "https://json-schema.org/draft/2020-12/schema";
        whole["$defs"] = definitions;
        return JsonSchema.FromText(
            whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/"),
            new BuildOptions { SchemaRegistry = new SchemaRegistry() });
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex("\"#/components/schemas/(\\w+)\"")]
    private static partial Regex Reference();
}
