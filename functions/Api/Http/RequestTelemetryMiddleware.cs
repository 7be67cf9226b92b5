using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Plotwire.Core.Telemetry;

namespace Plotwire.Functions.Api.Http;

/// <summary>Records a span, a log line and a duration for each request, when the response starts.</summary>
internal sealed class RequestTelemetryMiddleware(TrafficTelemetry traffic, TimeProvider clock)
{
    public async Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        // The client controls the method and the path, so only known values become labels.
        var route = (http.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;
        var method = route is null ? "OTHER" : http.Request.Method;
        route ??= "unmatched";

        var started = clock.GetTimestamp();
        using var span = Tracing.Continue($"{method} {route}", ActivityKind.Server, http.Request.Headers.TraceParent);
        http.Response.OnStarting(() =>
        {
            var status = http.Response.StatusCode;
            Activity.Current = span is { IsStopped: false } ? span : null;
            traffic.Request(method, route, status, clock.GetElapsedTime(started));
            span?.SetTag("http.response.status_code", status);
            span?.SetStatus(status >= StatusCodes.Status500InternalServerError ? ActivityStatusCode.Error : default);
            span?.Stop();
            return Task.CompletedTask;
        });

        await next(http);
        await http.Response.StartAsync();
    }
}
