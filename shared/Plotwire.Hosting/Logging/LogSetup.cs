using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using Plotwire.Core.Telemetry;

namespace Plotwire.Hosting.Logging;

internal static class LogSetup
{
    public static void AddPlotwireLogs(this ILoggingBuilder logging, Settings settings)
    {
        var read = new SettingsReader(settings.Environment);
        var level = read.Parsed("PLOTWIRE_LOG_LEVEL", LogLevel.Information, text => text.ToLowerInvariant() switch
        {
            "debug" => LogLevel.Debug,
            "info" or "information" => LogLevel.Information,
            "warn" or "warning" => LogLevel.Warning,
            "error" => LogLevel.Error,
            _ => throw new FormatException($"'{text}' is not one of debug, info, warning and error."),
        });
        var isJson = read.Parsed("PLOTWIRE_LOG_FORMAT", Console.IsOutputRedirected, text => text switch
        {
            "json" => true,
            "text" => false,
            _ => throw new FormatException($"'{text}' is neither json nor text."),
        });
        read.ThrowIfInvalid();

        // ASP.NET Core's request lines hold paths, and a chart's path is a secret.
        var quiet = level > LogLevel.Warning ? level : LogLevel.Warning;
        logging.SetMinimumLevel(level)
            .AddFilter("Microsoft", quiet)
            .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None)
            .AddFilter(typeof(TrafficTelemetry).FullName, isJson || level == LogLevel.Debug ? level : quiet);

        ConsoleFormatter formatter = isJson ? new CloudLogFormatter(settings) : new TerminalLogFormatter(settings);
        logging.Services.AddSingleton(formatter);
        logging.AddConsole(console =>
        {
            console.FormatterName = formatter.Name;

            // A blocked stdout must not block jobs. The logger reports how many lines it dropped.
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
            console.MaxQueueLength = 20_000;
        });
    }
}
