using Plotwire.Functions.Api.Http;
using Plotwire.Hosting;
using Plotwire.Local;

namespace Plotwire.Cli.Server;

/// <summary>
/// Lets the admin hand one event to one function, as Eventarc would. Only <c>serve</c> has this route.
/// </summary>
internal sealed class FunctionRoutes(LocalFunctions functions, ShutdownToken shutdown) : IRouteGroup
{
    public void Map(Router router) => router.Map("POST", "/functions/{name}", Access.Admin, request =>
    {
        var runner = functions.Find(request.Route("name"))
            ?? throw ApiException.NotFound("function", request.Route("name"));
        return Task.FromResult(Responses.Streamed(new EventEndpoint(runner, shutdown).HandleAsync));
    });
}
