using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using Plotwire.Channels.Sending;

namespace Plotwire.Functions.Api.OpenApi;

/// <summary>Serves the OpenAPI document. It is generated on first use, so a cold start does not wait.</summary>
internal sealed class OpenApiRoutes(IHostEnvironment host, ChannelTypes channelTypes) : IRouteGroup
{
    private static readonly RouteSection Section = new("Description", "This document.", Access.Anyone);

    public void Map(Router router)
    {
        var response = new Lazy<Task<IResult>>(async () =>
            ApiResults.Public(await OpenApiGenerator.GenerateAsync(router.Routes, channelTypes, host)));
        router.Add(Section, "GET /openapi.json", "getOpenApi", "Describe every route")
            .Responds(200, "An OpenAPI 3.1 document.", typeof(JsonElement), ApiRoute.Json)
            .Writes(_ => response.Value);
    }
}
