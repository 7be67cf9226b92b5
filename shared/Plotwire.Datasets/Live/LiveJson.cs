using System.Text.Json.Serialization;

namespace Plotwire.Datasets.Live;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(SyncedModel))]
[JsonSerializable(typeof(ChangeSet))]
internal sealed partial class LiveJson : JsonSerializerContext;
