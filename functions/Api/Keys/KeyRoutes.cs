using Microsoft.AspNetCore.Http;
using Plotwire.Functions.Api.Audit;

namespace Plotwire.Functions.Api.Keys;

internal sealed class KeyRoutes(KeyStore keys, AuditLog audit) : IRouteGroup
{
    private static readonly RouteSection Section =
        new("Keys", "Who may call, and which workspace they see.", Access.Admin);

    public void Map(Router router)
    {
        router.Add(Section, "POST /v1/keys", "createKey", "Create a key, which is shown only this once")
            .Body<NewKeyRequest>()
            .Returns(201, CreateAsync, key => $"/v1/keys/{key.Id}", "key");
        router.Add(Section, "GET /v1/keys", "listKeys", "List keys, newest first").ReturnsPage(ListAsync);
        router.Add(Section, "GET /v1/keys/{id}", "getKey", "Show a key by its ID").Returns(ShowAsync);
        router.Add(Section, "DELETE /v1/keys/{id}", "revokeKey", "Revoke a key at once").ReturnsNothing(RevokeAsync);
    }

    private async Task<KeyResponse> CreateAsync(ApiRequest request)
    {
        // A misspelt "workspace" must not give a key to the default one.
        var read = await request.ReadFieldsAsync(ApiException.InvalidCode);

        var workspace = read.StrictText("workspace", Workspaces.Rule, Workspaces.IsValid) ?? Workspaces.Default;
        var name = read.StrictText(
            "name",
            $"text of at most {NewKeyRequest.MaxNameLength} characters",
            text => text.Length <= NewKeyRequest.MaxNameLength);
        var (id, record, key) = await keys.CreateAsync(workspace, name, request.Aborted);
        await audit.RecordAsync(request.Caller, "key.create", id, workspace);
        return KeyResponse.From(id, record) with { Key = key };
    }

    private async Task<PageResponse<KeyResponse>> ListAsync(ApiRequest request) =>
        (await keys.ListAsync(request.Page, request.Aborted)).ToResponse(key => KeyResponse.From(key.Id, key.Value));

    private async Task<KeyResponse> ShowAsync(ApiRequest request) =>
        KeyResponse.From(request.Route("id"), await FindAsync(request));

    private async Task RevokeAsync(ApiRequest request)
    {
        var key = await FindAsync(request);
        await keys.RevokeAsync(request.Route("id"), request.Aborted);
        await audit.RecordAsync(request.Caller, "key.revoke", request.Route("id"), key.Workspace);
    }

    // A user may paste the whole key here, so the error does not repeat the value.
    private async Task<ApiKey> FindAsync(ApiRequest request) =>
        await keys.FindAsync(request.Route("id"), request.Aborted)
            ?? throw new ApiException(StatusCodes.Status404NotFound, "key_not_found", "There is no key with that ID.");
}
