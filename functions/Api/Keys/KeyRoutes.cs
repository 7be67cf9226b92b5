using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Functions.Api.Audit;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Keys;

internal sealed class KeyRoutes(KeyStore keys, AuditLog audit, Settings settings) : IRouteGroup
{
    private const int LongestName = 200;

    public void Map(Router router)
    {
        router.Map("POST", "/v1/keys", Access.Admin, CreateAsync);
        router.Map("GET", "/v1/keys", Access.Admin, ListAsync);
        router.Map("GET", "/v1/keys/{id}", Access.Admin, ShowAsync);
        router.Map("DELETE", "/v1/keys/{id}", Access.Admin, RevokeAsync);
    }

    private static void Write(Utf8JsonWriter json, string id, ApiKey key)
    {
        json.WriteString("id", id);
        json.WriteString("workspace", key.Workspace);
        json.WriteIfPresent("name", key.Name);
        json.WriteTime("created_at", key.CreatedAt);
        json.WriteTime("revoked_at", key.RevokedAt);
    }

    private async Task<IResult> CreateAsync(ApiRequest request)
    {
        // A misspelt "workspace" must not give a key to the default one.
        var read = new FieldReader(await request.ReadObjectAsync(settings.Limits), ApiException.InvalidCode);
        read.AllowOnly(["workspace", "name"]);

        var workspace = read.StrictText("workspace", Workspaces.Rule, Workspaces.IsValid) ?? Workspaces.Default;
        var name = read.StrictText("name", $"text of at most {LongestName} characters", text => text.Length <= LongestName);
        var (id, record, key) = await keys.CreateAsync(workspace, name, request.Aborted);
        await audit.RecordAsync(request.Caller, "key.create", id, workspace);
        return Responses.Created($"/v1/keys/{id}", json =>
        {
            Write(json, id, record);
            json.WriteString("key", key);
        });
    }

    private async Task<IResult> ListAsync(ApiRequest request) =>
        Responses.List(
            await keys.ListAsync(request.Page, request.Aborted), (json, key) => Write(json, key.Id, key.Value));

    private async Task<IResult> ShowAsync(ApiRequest request)
    {
        var key = await FindAsync(request);
        return Responses.Ok(json => Write(json, request.Route("id"), key));
    }

    private async Task<IResult> RevokeAsync(ApiRequest request)
    {
        var key = await FindAsync(request);
        await keys.RevokeAsync(request.Route("id"), request.Aborted);
        await audit.RecordAsync(request.Caller, "key.revoke", request.Route("id"), key.Workspace);
        return Responses.NoContent;
    }

    // Someone may paste the whole key here, so the answer does not repeat it.
    private async Task<ApiKey> FindAsync(ApiRequest request) =>
        await keys.FindAsync(request.Route("id"), request.Aborted)
            ?? throw new ApiException(StatusCodes.Status404NotFound, "key_not_found", "There is no key with that ID.");
}
