using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Jobs;
using Plotwire.Core.Sync;
using Plotwire.Datasets.Live;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Sync;

internal sealed class ModelRoutes(ModelStore models, AuditLog audit, Settings settings) : SyncResource(settings)
{
    protected override IEnumerable<(string Methods, string Pattern, Handler Handle)> Routes =>
    [
        ("GET", "/v1/models", ListAsync),
        ("GET", "/v1/models/{**klass}", ShowAsync),
        ("PUT", "/v1/models/{**klass}", SetAsync),
        ("DELETE", "/v1/models/{**klass}", ResetAsync),
    ];

    private static void Write(Utf8JsonWriter json, SyncedModel model)
    {
        json.WriteString("klass", model.Klass);
        json.WriteString("dataset", model.DatasetName);
        json.WriteArray("key", model.Settings.Key, json.WriteStringValue);
        json.WriteStartObject("rename");
        foreach (var (field, column) in model.Settings.Rename)
        {
            json.WriteString(field, column);
        }

        json.WriteEndObject();
        if (model.Settings.Fields is { } fields)
        {
            json.WriteArray("fields", fields, json.WriteStringValue);
        }
        else
        {
            json.WriteNull("fields");
        }

        json.WriteBoolean("live", model.Life is not null);
    }

    private async Task<IResult> ListAsync(ApiRequest request) =>
        Responses.List(await models.ListAsync(request.Workspace, request.Page, request.Aborted), Write);

    private async Task<IResult> ShowAsync(ApiRequest request)
    {
        var model = await FindAsync(request);
        return Responses.Ok(json => Write(json, model));
    }

    private async Task<IResult> SetAsync(ApiRequest request)
    {
        var klass = ModelSyncTopic.IsKlass(request.CatchAllValue)
            ? request.CatchAllValue
            : throw ApiException.Invalid("klass", ModelSyncTopic.KlassRule);
        var wanted = ModelSettings.Parse(await request.ReadObjectAsync(Limits));
        var model = await ConfigureAsync(request, klass, wanted, "model.set");
        return Responses.Ok(json => Write(json, model));
    }

    private async Task<IResult> ResetAsync(ApiRequest request)
    {
        var model = await FindAsync(request);
        await ConfigureAsync(request, model.Klass, ModelSettings.Default, "model.reset");
        await models.TidyAsync(model, request.Aborted);
        return Responses.NoContent;
    }

    private async Task<SyncedModel> FindAsync(ApiRequest request) =>
        await models.FindAsync(request.Workspace, request.CatchAllValue, request.Aborted)
            ?? throw ApiException.NotFound("model", request.CatchAllValue);

    private async Task<SyncedModel> ConfigureAsync(ApiRequest request, string klass, ModelSettings wanted, string action)
    {
        try
        {
            var model = await models.ConfigureAsync(request.Workspace, klass, wanted, request.Aborted);
            await audit.RecordAsync(request.Caller, action, klass, request.Workspace);
            return model;
        }
        catch (JobException fault) when (fault.Code == ModelStore.Conflict)
        {
            throw new ApiException(StatusCodes.Status409Conflict, fault.Code, fault.Message, fault.Field);
        }
    }
}
