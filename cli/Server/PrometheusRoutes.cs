using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using Plotwire.Core.Telemetry;
using Plotwire.Functions.Api.Http;
using Plotwire.Local.Queue;

namespace Plotwire.Cli.Server;

/// <summary>
/// Serves the metrics as Prometheus text. Only <c>serve</c> has this route: no scraper can reach a function.
/// </summary>
internal sealed class PrometheusRoutes(IServiceProvider services, EventQueue queue) : IRouteGroup
{
    public static void AddServices(IServiceCollection services) => services
        .AddSingleton<IRouteGroup, PrometheusRoutes>()
        .AddOpenTelemetry()
        .WithMetrics(metrics => metrics.AddMeter(Tracing.Name).AddPrometheusExporter());

    public void Map(Router router)
    {
        // A meter from the host's factory is disposed of with the host, which also removes its gauge.
        services.GetRequiredService<IMeterFactory>().Create(Tracing.Name)
            .CreateObservableGauge(
                "plotwire.queue.events", queue.Count, description: "Events that are waiting or being handled.");
        var scrape = new ApplicationBuilder(services).UseOpenTelemetryPrometheusScrapingEndpoint(_ => true).Build();
        router.Add(FunctionRoutes.Section, "GET /metrics", "scrapeMetrics", "Give Plotwire's metrics to Prometheus")
            .Responds(200, "The metrics.", typeof(string), "text/plain", "application/openmetrics-text")
            .Writes(_ => Task.FromResult(ApiResults.Streamed(scrape.Invoke)));
    }
}
