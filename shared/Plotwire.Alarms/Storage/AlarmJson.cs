using System.Text.Json.Serialization;

namespace Plotwire.Alarms.Storage;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(Alarm))]
[JsonSerializable(typeof(IncidentRecord))]
[JsonSerializable(typeof(AlarmPolicy))]
[JsonSerializable(typeof(Silence))]
internal sealed partial class AlarmJson : JsonSerializerContext;
