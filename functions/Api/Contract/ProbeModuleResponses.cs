using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Plotwire.Core.Contract;
using Plotwire.ProbeModules.Blackbox;
using Plotwire.ProbeModules.Storage;

namespace Plotwire.Functions.Api.Contract;

internal sealed record ProbeModuleResponse(
    string Name,
    [AllowedValues("http", "tcp", "dns", "icmp")] string Prober,
    string Timeout,
    bool BuiltIn,
    int? Version,
    [Description("The module as it was written, with each value as text and each secret as `<secret>`.")]
    [JsonTypes("object")] JsonElement Config)
{
    public static ProbeModuleResponse From(ProbeModule module, ProbeModuleSet set)
    {
        var isOwn = set.Own!.Usable.ContainsKey(module.Name);
        var timeout = Durations.Format(module.Timeout);
        return new(module.Name, module.Prober, timeout, !isOwn, isOwn ? set.Version : null, module.Listing);
    }
}

internal sealed record ProbeModulePageResponse(
    IReadOnlyList<ProbeModuleResponse> Items,
    [Description("The cursor of the next page, or null after the last page.")]
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next,
    [Description(ProbeModuleVersionResponse.WarningsHelp)] IReadOnlyList<string> Warnings);

internal sealed record ProbeModuleVersionResponse(
    int Version,
    DateTimeOffset CreatedAt,
    int? RestoredFrom,
    IReadOnlyList<string> Names,
    [Description(ProbeModuleVersionResponse.WarningsHelp)] IReadOnlyList<string> Warnings,
    [Description("Only where a single version is shown.")] IReadOnlyList<ProbeModuleResponse>? Modules = null)
{
    public const string WarningsHelp = "Each module that cannot be used, with the unsupported field and its line.";

    public static ProbeModuleVersionResponse From(ProbeModuleVersion version) =>
        new(version.Number, version.CreatedAt, version.RestoredFrom, version.Names, version.Warnings ?? []);
}
