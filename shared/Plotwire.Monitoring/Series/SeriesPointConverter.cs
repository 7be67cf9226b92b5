using System.Text.Json.Serialization;

namespace Plotwire.Monitoring.Series;

/// <summary>
/// Stores a point as <c>[milliseconds, value]</c>, followed by <c>failed, status, kind, detail</c> if any of those is
/// set. With property names, most of a document would be names.
/// </summary>
internal sealed class SeriesPointConverter : JsonConverter<SeriesPoint>
{
    public override SeriesPoint Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        reader.Read();
        var time = DateTimeOffset.FromUnixTimeMilliseconds(reader.GetInt64());
        reader.Read();
        var value = reader.GetDouble();
        reader.Read();
        if (reader.TokenType == JsonTokenType.EndArray)
        {
            return new SeriesPoint(time, value);
        }

        var failed = reader.GetBoolean();
        reader.Read();
        var status = reader.GetInt32();
        reader.Read();
        var kind = reader.GetString();
        reader.Read();
        var detail = reader.GetString();
        reader.Read();
        return new SeriesPoint(time, value)
        {
            Failed = failed,
            Status = status == 0 ? null : status,
            Kind = kind,
            Detail = detail,
        };
    }

    public override void Write(Utf8JsonWriter writer, SeriesPoint value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        writer.WriteNumberValue(value.Time.ToUnixTimeMilliseconds());
        writer.WriteNumberValue(value.Value);
        if (value is not { Failed: false, Status: null, Kind: null, Detail: null })
        {
            writer.WriteBooleanValue(value.Failed);
            writer.WriteNumberValue(value.Status ?? 0);
            writer.WriteStringValue(value.Kind is null ? null : Excerpt.Of(value.Kind, SeriesPoint.MaxKindLength));
            writer.WriteStringValue(
                value.Detail is null ? null : Excerpt.Of(value.Detail, SeriesPoint.MaxDetailLength));
        }

        writer.WriteEndArray();
    }
}
