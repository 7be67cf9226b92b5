namespace Plotwire.Functions.Api.Audit;

internal sealed class AuditRoutes(AuditLog audit) : IRouteGroup
{
    private static readonly RouteSection Section = new("Audit", "Who changed what.", Access.Admin);

    public void Map(Router router)
    {
        router.Add(Section, "GET /v1/audit", "listAuditEntries", "List changes, newest first").ReturnsPage(ListAsync);
    }

    private async Task<PageResponse<AuditEntryResponse>> ListAsync(ApiRequest request) =>
        (await audit.ListAsync(request.Page, request.Aborted)).ToResponse(stored =>
        {
            var (time, actor, action, subject, workspace) = stored.Value;
            return new AuditEntryResponse(time, actor, action, subject, workspace);
        });
}
