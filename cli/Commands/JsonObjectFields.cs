using System.Text.Json.Nodes;
using Plotwire.Input;

namespace Plotwire.Cli.Commands;

/// <summary>Lets a flag override a field of a user's file, however the file spells that field.</summary>
internal static class JsonObjectFields
{
    public static JsonNode? FindField(this JsonObject fields, params string[] names) =>
        fields.FirstOrDefault(field => NameMatcher.Matches(field.Key, names)).Value;

    public static void RemoveField(this JsonObject fields, params string[] names)
    {
        foreach (var (name, _) in fields.Where(field => NameMatcher.Matches(field.Key, names)).ToList())
        {
            fields.Remove(name);
        }
    }

    public static void SetField(this JsonObject fields, string name, JsonNode? value)
    {
        fields.RemoveField(name);
        fields[name] = value;
    }
}
