using System.Globalization;
using Microsoft.AspNetCore.Http;
using Plotwire.ProbeModules.Blackbox;
using Plotwire.ProbeModules.Options;
using Plotwire.ProbeModules.Storage;
using Plotwire.Probing;

namespace Plotwire.Functions.Api.Monitors;

/// <summary>blackbox_exporter's own route, for Prometheus to scrape.</summary>
internal sealed class ProbeRoutes(ProbeModuleStore modules, Prober prober) : IRouteGroup
{
    private const string TimeoutHeader = "X-Prometheus-Scrape-Timeout-Seconds";

    // The part of the scrape timeout that is reserved for sending the response.
    private const double OffsetSeconds = 0.5;

    public static readonly RouteSection Section =
        new("Probes", "The modules and the route of blackbox_exporter.", Module: Modules.Monitor);

    public void Map(Router router)
    {
        router.Add(Section, "GET /probe", "probe", "Probe a target, as blackbox_exporter does")
            .Query<string>("target", "What to probe.", isRequired: true)
            .Query("module", "How to probe. Default: http_2xx.")
            .Query("hostname", "The name to ask for in HTTP and TLS.")
            .Responds(
                200, "Prometheus text. A target that is down has `probe_success 0`.", typeof(string), "text/plain")
            .Fails(400, "The target is missing, or the module is unknown or cannot be used.")
            .Fails(501, "This machine cannot make such a probe.")
            .Writes(ProbeAsync);
    }

    private static TimeSpan TimeoutOf(ApiRequest request, ProbeModule module) =>
        request.Http.Request.Headers[TimeoutHeader].ToString() switch
        {
            "" => module.Timeout,
            var text when double.TryParse(text, CultureInfo.InvariantCulture, out var seconds) && seconds > 0 =>
                TimeSpan.FromSeconds(
                    Math.Min(module.Timeout.TotalSeconds, Math.Max(seconds - OffsetSeconds, seconds / 2))),
            _ => throw ApiException.Invalid(TimeoutHeader, "a positive number"),
        };

    private async Task<IResult> ProbeAsync(ApiRequest request)
    {
        var target = request.Query("target") ?? throw ApiException.Invalid("target", "given");
        var hostname = request.Query("hostname") is not { } given ? null
            : ProbeTargets.HostAndPort(given) is not null && !given.Any(char.IsControl) ? given
            : throw ApiException.Invalid("hostname", "a host's name");
        var name = request.Query("module") ?? ProbeModuleFile.DefaultModule;
        var set = await modules.CurrentAsync(request.Workspace, request.Aborted);
        var module = set.Find(name)
            ?? throw new ApiException(
                StatusCodes.Status400BadRequest, "invalid_request", set.ExplainMissing(name), "module");

        var result = await prober.ProbeAsync(
            module with { Timeout = TimeoutOf(request, module) }, target, hostname, request.Aborted);

        // Fail the scrape, because probe_success 0 would wrongly say that the target is down.
        if (!result.IsConclusive)
        {
            throw result.Outcome == ProbeStatus.Unsupported
                ? new ApiException(StatusCodes.Status501NotImplemented, "probe_unsupported", result.Detail!)
                : new ApiException(StatusCodes.Status503ServiceUnavailable, "probe_inconclusive", result.Detail!);
        }

        return ApiResults.Streamed(http =>
        {
            http.Response.ContentType = ProbeMetrics.ContentType;
            http.Response.Headers.CacheControl = "no-store";
            return http.Response.WriteAsync(
                $"{(result.Detail is null ? "" : $"# Down: {result.Detail}\n")}{result.Metrics}");
        });
    }
}
