using Microsoft.AspNetCore.Http;
using Plotwire.Core.DeadLetters;
using Plotwire.Functions.Api.Contract;
using Plotwire.Functions.Api.Http;
using Plotwire.Hosting;
using Plotwire.Local;

namespace Plotwire.Cli.Server;

/// <summary>
/// Lets the admin hand one event to one function, as Eventarc would. Only <c>serve</c> has this route.
/// </summary>
internal sealed class FunctionRoutes(LocalFunctions functions, ShutdownToken shutdown) : IRouteGroup
{
    public static readonly RouteSection Section =
        new("Serve", "Routes that plotwire serve has, and that a deployed Api does not.", Access.Admin);

    public void Map(Router router) => router
        .Add(Section, "POST /functions/{name}", "deliverEvent", "Send one event to one function, as Eventarc would")
        .BodyAs<CloudEventRequest>("application/cloudevents+json")
        .Body<JsonElement>()
        .Responds(204, "The event is acknowledged.")
        .Responds(409, "Another worker holds the event's claim. Send it again.")
        .Responds(503, "The function failed. Send the event again.", typeof(DeliveryFailure), ApiRoute.Json)
        .Writes(DeliverAsync);

    private Task<IResult> DeliverAsync(ApiRequest request)
    {
        var runner = functions.Find(request.Route("name"))
            ?? throw ApiException.NotFound("function", request.Route("name"));
        return Task.FromResult(ApiResults.Streamed(new EventEndpoint(runner, shutdown).HandleAsync));
    }
}
