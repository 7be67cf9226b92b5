using System.Text.Json.Serialization;
using Plotwire.Core.Claims;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Egress;
using Plotwire.Core.Uploads;

namespace Plotwire.Core.Documents;

/// <summary>The stored form of the core's records. Generated, so that a cold start does no reflection.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(ClaimRecord))]
[JsonSerializable(typeof(Job))]
[JsonSerializable(typeof(DeadLetter))]
[JsonSerializable(typeof(UploadReceipt))]
[JsonSerializable(typeof(WebhookSecret))]
internal sealed partial class CoreJson : JsonSerializerContext;
