using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Plotwire.Core.Telemetry;

namespace Plotwire.Functions.Api.Http;

/// <summary>Gives each request its span, its log line and its measurement. They end as the answer starts.</summary>
internal sealed class RequestTelemetryMiddleware(TrafficTelemetry traffic, TimeProvider clock)
{
    public async Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        // A stranger chooses the method and the path, so only known ones become labels.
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
