using Microsoft.AspNetCore.Http;
using Plotwire.Core.Ports;
using Plotwire.Functions.Api.Http;

namespace Plotwire.Functions.Api;

internal sealed class HealthRoutes(IDocumentStore documents) : IRouteGroup
{
    private static readonly IResult Healthy = Responses.Ok(json => json.WriteString("status", "ok"));

    public void Map(Router router)
    {
        // A deployment's smoke test needs a receiver for its callback.
        router.Map("POST", "/health", Access.Anyone, _ => Task.FromResult(Healthy));

        // Cloud Run keeps some paths that end in z for itself, so each has a twin without one.
        foreach (var ending in (ReadOnlySpan<string>)["z", ""])
        {
            router.Map("GET,HEAD", $"/health{ending}", Access.Anyone, _ => Task.FromResult(Healthy));
            router.Map("GET,HEAD", $"/ready{ending}", Access.Anyone, ReadyAsync);
        }
    }

    private async Task<IResult> ReadyAsync(ApiRequest request)
    {
        await documents.GetAsync("health", "probe", request.Aborted);
        return Healthy;
    }
}
