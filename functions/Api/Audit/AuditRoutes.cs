using Microsoft.AspNetCore.Http;
using Plotwire.Core.Documents;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api.Audit;

internal sealed class AuditRoutes(AuditLog audit) : IRouteGroup
{
    public void Map(Router router) => router.Map("GET", "/v1/audit", Access.Admin, ListAsync);

    private async Task<IResult> ListAsync(ApiRequest request) =>
        Responses.List(await audit.ListAsync(request.Page, request.Aborted), (json, entry) =>
        {
            json.WriteTime("time", entry.Value.Time);
            json.WriteString("actor", entry.Value.Actor);
            json.WriteString("action", entry.Value.Action);
            json.WriteString("subject", entry.Value.Subject);
            json.WriteString("workspace", entry.Value.Workspace);
        });
}
