using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Plotwire.Tests.OpenApi;

/// <summary>Generates the TypeScript types that responses.d.ts names, from the OpenAPI document.</summary>
public sealed partial class ConsoleTypesTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private const string Command = "PLOTWIRE_APPROVE=1 dotnet test tests/Plotwire.Tests --filter ConsoleTypesTests";

    private static readonly string Folder = Checkout.PathOf("functions/Api/WebConsole/types");

    [Fact]
    public async Task The_types_of_the_console_match_the_response_records()
    {
        var validator = await OpenApiValidator.OfAsync(shared.Server);
        var schemas = validator.Document["components"]!["schemas"]!;
        var names = new SortedSet<string>(StringComparer.Ordinal);
        void AddReferences(string text) => Reference().Matches(text)
            .Select(match => match.Groups[1].Value)
            .Where(names.Add)
            .ToList()
            .ForEach(name => AddReferences(schemas[name]!.ToJsonString()));
        AddReferences(await File.ReadAllTextAsync(Path.Combine(Folder, "responses.d.ts")));

        var declarations = names.Select(name => $"  type {name} = {TypeOf(schemas[name]!, "  ")};\n");
        var text = $"// Generated from Api's records. Do not edit. To update it, run:\n// {Command}\n\n"
            + $"declare namespace Api {{\n{string.Join('\n', declarations)}}}\n";

        var path = Path.Combine(Folder, "api.d.ts");
        if (Environment.GetEnvironmentVariable("PLOTWIRE_APPROVE") == "1")
        {
            await File.WriteAllTextAsync(path, text);
        }

        Assert.True(text == await File.ReadAllTextAsync(path), $"api.d.ts is out of date. Run: {Command}");
    }

    /// <summary>A response leaves an optional field out, and never sets it to null.</summary>
    private static string TypeOf(JsonNode schema, string indent, bool mayBeNull = true)
    {
        var types = schema["type"] is JsonArray list ? list.Select(type => $"{type}") : [$"{schema["type"]}"];
        var choices = schema switch
        {
            _ when schema["$ref"] is { } reference => [$"{reference}".Split('/')[^1]],
            _ when schema["oneOf"] is JsonArray parts => parts.Select(part => TypeOf(part!, indent)),
            _ when schema["enum"] is JsonArray values => values.Select(value => $"'{value}'"),
            _ => types.Select(type => type switch
            {
                "integer" => "number",
                "array" => schema["items"] is { } items ? $"Array<{TypeOf(items, indent)}>" : "unknown[]",
                "object" => ObjectOf(schema, indent),
                "" => "unknown",
                _ => type,
            }),
        };
        return string.Join(" | ", choices.Where(choice => mayBeNull || choice != "null").OrderBy(one => one == "null"));
    }

    private static string ObjectOf(JsonNode schema, string indent)
    {
        if (schema["properties"] is not JsonObject fields)
        {
            var values = schema["additionalProperties"] is JsonObject value ? TypeOf(value, indent) : "unknown";
            return $"Record<string, {values}>";
        }

        var required = (schema["required"]?.AsArray() ?? []).Select(name => $"{name}").ToHashSet();
        var lines = from field in fields
                    let name = char.IsDigit(field.Key[0]) ? $"'{field.Key}'" : field.Key
                    let isRequired = required.Contains(field.Key)
                    select $"{name}{(isRequired ? "" : "?")}: {TypeOf(field.Value!, indent + "  ", isRequired)}";
        var others =
            schema["additionalProperties"] is JsonObject ? ["[field: string]: unknown"] : Array.Empty<string>();
        return $"{{\n{string.Concat(lines.Concat(others).Select(line => $"{indent}  {line};\n"))}{indent}}}";
    }

    [GeneratedRegex(@"(?:#/components/schemas/|\bApi\.)(\w+)")]
    private static partial Regex Reference();
}
