namespace Plotwire.Core.Contract;

/// <summary>The JSON types of a field whose C# type does not show them, such as "string" and "integer".</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
internal sealed class JsonTypesAttribute(params string[] types) : Attribute
{
    public IReadOnlyList<string> Types => types;
}

/// <summary>The OpenAPI schema that describes a field which is passed on as raw JSON.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
internal sealed class SchemaReferenceAttribute(string name) : Attribute
{
    public string Name => name;
}
