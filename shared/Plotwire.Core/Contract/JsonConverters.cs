using System.Text.Json.Serialization;

namespace Plotwire.Core.Contract;

/// <summary>JSON that is written exactly as a user sent it.</summary>
[JsonConverter(typeof(RawJsonConverter))]
internal sealed record RawJson(string Text)
{
    public static RawJson? Of(JsonElement? value) => value is { } given ? new RawJson(given.GetRawText()) : null;
}

internal sealed class RawJsonConverter : JsonConverter<RawJson>
{
    public override RawJson? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        RawJson.Of(JsonElement.ParseValue(ref reader));

    public override void Write(Utf8JsonWriter writer, RawJson value, JsonSerializerOptions options) =>
        writer.WriteRawValue(value.Text, skipInputValidation: true);
}

/// <summary>Writes a job's ID as the number or the text that the user gave.</summary>
internal sealed class JobIdConverter : JsonConverter<JobId>
{
    public override JobId? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JobId.From(JsonElement.ParseValue(ref reader));

    public override void Write(Utf8JsonWriter writer, JobId value, JsonSerializerOptions options) =>
        value.WriteTo(writer);
}

/// <summary>Writes a time in UTC, with a Z.</summary>
internal sealed class UtcTimeConverter : JsonConverter<DateTimeOffset>
{
    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetDateTimeOffset();

    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.UtcDateTime);
}

internal sealed class SnakeCaseEnum<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower)
    where T : struct, Enum;
