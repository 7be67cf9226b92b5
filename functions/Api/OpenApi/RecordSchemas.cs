using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Plotwire.Core.Contract;

namespace Plotwire.Functions.Api.OpenApi;

/// <summary>Names the schemas of the contract's records, and adds what their attributes say.</summary>
internal static partial class RecordSchemas
{
    // The generator cannot refer to a schema that it has not made, so such a reference is an extension until the end.
    private const string ReferenceExtension = "x-schema";

    /// <summary>A record's name without its ending, such as Key or KeyPage. Null if the schema is inline.</summary>
    public static string? NameOf(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(PageResponse<>)
            ? $"{NameOf(type.GenericTypeArguments[0])}Page"
            : ApiContract.Default.GetTypeInfo(type) is { Kind: JsonTypeInfoKind.Object }
                && !type.IsValueType && type != typeof(JobId)
                ? Ending().Replace(type.Name, "")
                : null;

    /// <summary>The schema of a whole body.</summary>
    public static OpenApiSchema Of(Type type) =>
        type == typeof(JobRequest) ? ReferTo("Job", new OpenApiSchema())
        : NameOf(type) is { } name ? ReferTo(name, new OpenApiSchema())
        : type == typeof(JsonElement) ? new OpenApiSchema { Type = JsonSchemaType.Object }
        : new OpenApiSchema { Type = JsonSchemaType.String, Format = type == typeof(Stream) ? "binary" : null };

    public static string ResolveReferences(string document) => document.Replace(
        $"\"{ReferenceExtension}\": \"", "\"$ref\": \"#/components/schemas/", StringComparison.Ordinal);

    public static Task CompleteAsync(
        OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        var type = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type;
        if (type == typeof(DateTimeOffset))
        {
            (schema.Type, schema.Format) = (JsonSchemaType.String, "date-time");
        }
        else if (schema.Enum is { } values)
        {
            (schema.Type, schema.Enum) = (JsonSchemaType.String, [.. values.Where(value => value is not null)]);
        }

        if (NameOf(type) is not null)
        {
            var properties = context.JsonTypeInfo.Properties;
            schema.Required = properties.Where(IsAlwaysPresent).Select(property => property.Name).ToHashSet();
            if (properties.Any(property => property.IsExtensionData))
            {
                schema.AdditionalProperties = new OpenApiSchema { Description = "A field of the channel's type." };
            }
        }
        else if (context.JsonPropertyInfo is { } property)
        {
            Array.ForEach(AttributesOf(property), attribute => Apply(attribute, schema, property));
        }

        return Task.CompletedTask;
    }

    private static bool IsAlwaysPresent(JsonPropertyInfo property) => !property.IsGetNullable
        || AttributesOf(property).Any(found => found is JsonIgnoreAttribute { Condition: JsonIgnoreCondition.Never });

    // In a positional record, an attribute is on the constructor's parameter.
    private static object[] AttributesOf(JsonPropertyInfo property) =>
    [
        .. property.AttributeProvider?.GetCustomAttributes(inherit: true) ?? [],
        .. property.AssociatedParameter?.AttributeProvider?.GetCustomAttributes(inherit: true) ?? [],
    ];

    private static void Apply(object attribute, OpenApiSchema schema, JsonPropertyInfo property)
    {
        // The types and the values of a list are those of its items.
        var value = schema.Items as OpenApiSchema ?? schema;
        switch (attribute)
        {
            case DescriptionAttribute { Description: var description }:
                schema.Description = description;
                break;
            case AllowedValuesAttribute { Values: var allowed }:
                value.Enum = [.. allowed.Select(text => JsonValue.Create((string)text!))];
                break;
            case JsonTypesAttribute { Types: var types }:
                var names = value == schema && property.IsGetNullable ? types.Append("null") : types;
                value.Type = Enum.Parse<JsonSchemaType>(string.Join(',', names), ignoreCase: true);
                break;
            case SchemaReferenceAttribute { Name: var name }:
                (schema.Type, schema.AdditionalProperties) = (null, null);
                ReferTo(name, schema);
                break;
        }
    }

    private static OpenApiSchema ReferTo(string name, OpenApiSchema schema)
    {
        schema.AddExtension(ReferenceExtension, new JsonNodeExtension(name));
        return schema;
    }

    [GeneratedRegex("(Request|Response)$")]
    private static partial Regex Ending();
}
