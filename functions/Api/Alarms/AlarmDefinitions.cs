using Plotwire.Input;

namespace Plotwire.Functions.Api.Alarms;

/// <summary>Builds the JSON definition that is stored for an alarm.</summary>
internal static class AlarmDefinitions
{
    private static readonly string[] ConditionFields =
    [
        .. ApiContract.Default.AlarmConditionRequest.FieldNames(),
        .. ApiContract.Default.BurnWindowsRequest.FieldNames(),
    ];

    /// <summary>
    /// Keeps the fields that <paramref name="changes"/> omits, and removes those that it sets to null.
    /// </summary>
    public static JsonElement Merge(JsonElement? old, FieldReader changes)
    {
        var request = ApiContract.Default.NewAlarmRequest;
        changes.AllowOnly(request);
        var kept = new JsonFields(old ?? JsonElement.Parse("{}"));
        return JsonElement.Parse(PlainJson.Object(json =>
        {
            foreach (var field in request.FieldNames().Except(["name", "enabled"]))
            {
                if ((changes.Mentions(field) ? changes.Value(field) : kept.Value(field)) is { } value)
                {
                    json.WritePropertyName(field);
                    WriteRespelled(json, field, value);
                }
            }
        }).Span);
    }

    /// <summary>Stores conditions under their documented names, which lists and the console look for.</summary>
    private static void WriteRespelled(Utf8JsonWriter json, string field, JsonElement value)
    {
        var holdsConditions = field is "conditions" or "all_of" or "any_of" or "burn";
        if (holdsConditions && value.ValueKind == JsonValueKind.Array)
        {
            json.WriteStartArray();
            value.EnumerateArray().ToList().ForEach(item => WriteRespelled(json, field, item));
            json.WriteEndArray();
        }
        else if (holdsConditions && value.ValueKind == JsonValueKind.Object)
        {
            json.WriteStartObject();
            foreach (var (given, inner) in JsonFields.Enumerate(value))
            {
                var name = Array.Find(ConditionFields, known => NameMatcher.Matches(given, known)) ?? given;
                json.WritePropertyName(name);
                WriteRespelled(json, name, inner);
            }

            json.WriteEndObject();
        }
        else
        {
            value.WriteTo(json);
        }
    }
}
