using System.Text.Json.Serialization;
using Plotwire.Core.Contract;
using Plotwire.Data;

namespace Plotwire.Datasets;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(SnakeCaseEnum<FileKind>)])]
[JsonSerializable(typeof(Dataset))]
[JsonSerializable(typeof(ReadReport))]
internal sealed partial class DatasetJson : JsonSerializerContext;
