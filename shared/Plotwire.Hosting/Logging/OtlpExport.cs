using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Plotwire.Core.Telemetry;

namespace Plotwire.Hosting.Logging;

/// <summary>
/// Exports traces and metrics as OpenTelemetry's own settings say. Where no endpoint is set, none of its code is
/// loaded.
/// </summary>
internal static class OtlpExport
{
    private const int FlushMilliseconds = 1_000;
    private const long MetricsEveryMilliseconds = 30_000;

    public static bool IsWanted(Settings settings) =>
        !string.IsNullOrEmpty(settings.Environment("OTEL_EXPORTER_OTLP_ENDPOINT"));

    public static void Add(WebApplicationBuilder builder, string service)
    {
        builder.Configuration.AddEnvironmentVariables();
        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(service).AddEnvironmentVariableDetector())
            .WithTracing(tracing => tracing.AddSource(Tracing.Name).AddOtlpExporter())
            .WithMetrics(metrics => metrics.AddMeter(Tracing.Name).AddOtlpExporter());
    }

    /// <summary>Cloud Run throttles the CPU after the response, so an exporter's own timer may never run.</summary>
    public static void FlushBeforeEachReply(WebApplication app)
    {
        var traces = app.Services.GetRequiredService<TracerProvider>();
        var metrics = app.Services.GetRequiredService<MeterProvider>();
        var metricsDue = 0L;
        void Flush()
        {
            traces.ForceFlush(FlushMilliseconds);
            if (Environment.TickCount64 >= metricsDue)
            {
                metricsDue = Environment.TickCount64 + MetricsEveryMilliseconds;
                metrics.ForceFlush(FlushMilliseconds);
            }
        }

        app.Use((http, next) =>
        {
            http.Response.OnStarting(() => Task.Run(Flush));
            return next(http);
        });
    }
}
