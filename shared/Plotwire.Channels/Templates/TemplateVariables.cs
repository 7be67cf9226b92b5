using HandlebarsDotNet;

namespace Plotwire.Channels.Templates;

/// <summary>A JSON object, converted to the dictionaries and lists that Handlebars reads.</summary>
internal sealed class TemplateVariables
{
    public TemplateVariables(JsonElement? context) =>
        Root = context is { } given ? (Dictionary<string, object?>)Convert(given)! : [];

    public Dictionary<string, object?> Root { get; }

    /// <summary>The size of the largest array or object, which limits the iterations of one loop.</summary>
    public int LargestCollection { get; private set; }

    /// <summary>The text of a value. A missing value gives an empty string.</summary>
    public static string TextOf(object? value) => value switch
    {
        null or UndefinedBindingResult => "",
        bool flag => flag ? "true" : "false",
        Dictionary<string, object?> fields =>
            string.Join(", ", fields.Select(field => $"{field.Key}: {TextOf(field.Value)}")),
        List<object?> items => string.Join(", ", items.Select(TextOf)),
        _ => FormattableString.Invariant($"{value}"),
    };

    private object? Convert(JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                LargestCollection = Math.Max(LargestCollection, value.GetPropertyCount());
                return value.EnumerateObject().ToDictionary(field => field.Name, field => Convert(field.Value));
            case JsonValueKind.Array:
                LargestCollection = Math.Max(LargestCollection, value.GetArrayLength());
                return value.EnumerateArray().Select(Convert).ToList();
            case JsonValueKind.True or JsonValueKind.False:
                return value.GetBoolean();
            case JsonValueKind.Number when value.TryGetDecimal(out var number) && number == 0:
                // #if must treat zero as false. Any other number stays a string, so that it keeps all its digits.
                return number;
            default:
                return value.ValueKind == JsonValueKind.Null ? null : value.ToString();
        }
    }
}
