using System.Globalization;
using System.Text.Json.Serialization;

namespace Plotwire.ProbeModules.Storage;

/// <summary>One accepted blackbox.yml of a workspace. The version with the highest number is current.</summary>
/// <param name="Workspace">The workspace that owns the file.</param>
/// <param name="Number">The version number, starting at 1.</param>
/// <param name="CreatedAt">When it was uploaded or restored.</param>
/// <param name="Names">Its usable modules.</param>
/// <param name="EncryptedFile">The whole file, encrypted.</param>
internal sealed record ProbeModuleVersion(
    string Workspace,
    int Number,
    DateTimeOffset CreatedAt,
    IReadOnlyList<string> Names,
    [property: JsonPropertyName("sealed")] string EncryptedFile)
{
    public static CollectionIndex<ProbeModuleVersion> ByWorkspace { get; } = new(
        "workspace",
        version => version.Workspace,
        version => (int.MaxValue - version.Number).ToString("D10", CultureInfo.InvariantCulture));

    public static CollectionSchema<ProbeModuleVersion> Schema { get; } =
        new("probe_modules", 1, ProbeModuleJson.Default.ProbeModuleVersion) { Indexes = [ByWorkspace] };

    public int? RestoredFrom { get; init; }

    /// <summary>Which modules were skipped, and why.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    public string Key => KeyOf(Workspace, Number);

    public static string KeyOf(string workspace, int number) =>
        Ids.Of(workspace, "modules", number.ToString(CultureInfo.InvariantCulture));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(ProbeModuleVersion))]
internal sealed partial class ProbeModuleJson : JsonSerializerContext;
