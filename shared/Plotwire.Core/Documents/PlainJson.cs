using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json.Serialization.Metadata;

namespace Plotwire.Core.Documents;

/// <summary>Writes JSON for users and for other services, with only the escapes that JSON needs.</summary>
internal static class PlainJson
{
    // This JSON is never put into HTML, and people read it: 'SPY' and 株価 should not come out as escapes.
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static ReadOnlyMemory<byte> Write(Action<Utf8JsonWriter> writeValue)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Options))
        {
            writeValue(json);
        }

        return buffer.WrittenMemory;
    }

    public static ReadOnlyMemory<byte> Object(Action<Utf8JsonWriter> writeFields) => Write(json =>
    {
        json.WriteStartObject();
        writeFields(json);
        json.WriteEndObject();
    });

    public static ReadOnlyMemory<byte> Serialize(object value, JsonTypeInfo type) =>
        Write(json => JsonSerializer.Serialize(json, value, type));

    public static string[] FieldNames(this JsonTypeInfo type) =>
        [.. type.Properties.Where(property => !property.IsExtensionData).Select(property => property.Name)];

    public static string NameOf(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static void WriteIfPresent(this Utf8JsonWriter json, string name, string? value)
    {
        if (value is not null)
        {
            json.WriteString(name, value);
        }
    }

    /// <summary>Writes a time in UTC, with a Z.</summary>
    public static void WriteTime(this Utf8JsonWriter json, string name, DateTimeOffset? time)
    {
        if (time is not null)
        {
            json.WriteString(name, time.Value.UtcDateTime);
        }
    }

    public static void WriteFieldsOf(this Utf8JsonWriter json, JsonElement other)
    {
        foreach (var field in other.EnumerateObject())
        {
            field.WriteTo(json);
        }
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            writeItem(item);
        }

        json.WriteEndArray();
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> writeFields) =>
        json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeFields(json, item);
            json.WriteEndObject();
        });
}
