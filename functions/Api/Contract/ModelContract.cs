using System.ComponentModel;
using System.Text.Json.Serialization;
using Plotwire.Core.Contract;
using Plotwire.Datasets.Live;

namespace Plotwire.Functions.Api.Contract;

[Description("A message in the format of the pub_sub_model_sync gem.")]
internal sealed record ChangeRequest(
    [Description("The key, and the fields to set. Null clears a field."), JsonTypes("object")] JsonElement Data,
    ChangeInfoRequest Info,
    [Description("Only app_key and target_app_key are used."), JsonTypes("object")] JsonElement? Headers);

internal sealed record ChangeInfoRequest(
    string Klass,
    [Description("create, update or destroy.")] string Action,
    [Description("klass marks a class message, which is skipped.")] string? Mode);

internal sealed record ChangeCountsResponse(
    int Applied,
    [Description("Other actions, class messages, and messages for other applications.")] int Skipped);

internal sealed record ModelSettingsRequest(
    [Description("The dataset's name. Default: the model's name.")] string? Dataset,
    [Description("The fields that identify a row. Default: id.")] IReadOnlyList<string>? Key,
    [Description("The column's name for each renamed field.")] IReadOnlyDictionary<string, string>? Rename,
    [Description("The fields to keep besides the key and the renamed fields. Null keeps all.")]
    IReadOnlyList<string>? Fields);

internal sealed record ModelResponse(
    string Klass,
    string Dataset,
    IReadOnlyList<string> Key,
    IReadOnlyDictionary<string, string> Rename,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] IReadOnlyList<string>? Fields,
    [Description("True once a change has created the model's dataset.")] bool Live)
{
    public static ModelResponse From(SyncedModel model) => new(
        model.Klass,
        model.DatasetName,
        model.Settings.Key,
        model.Settings.Rename,
        model.Settings.Fields,
        model.Generation is not null);
}
