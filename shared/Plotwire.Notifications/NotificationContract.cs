using System.Text.Json.Serialization;
using Plotwire.Core.Contract;

namespace Plotwire.Notifications;

/// <summary>The JSON of a notification on the topic.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters =
    [
        typeof(SnakeCaseEnum<IncidentState>), typeof(SnakeCaseEnum<NotificationKind>), typeof(SnakeCaseEnum<Severity>),
    ])]
[JsonSerializable(typeof(NotificationRequest))]
internal sealed partial class NotificationContract : JsonSerializerContext;

/// <summary>The stored form of a notification's record.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(NotificationRecord))]
internal sealed partial class NotificationStoreJson : JsonSerializerContext;
