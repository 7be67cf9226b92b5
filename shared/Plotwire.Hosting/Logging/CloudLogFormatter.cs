using System.Diagnostics;
using System.Text;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Plotwire.Core.Telemetry;

namespace Plotwire.Hosting.Logging;

/// <summary>One JSON object a line, in the fields that Cloud Logging and Error Reporting look for.</summary>
internal sealed class CloudLogFormatter(Settings settings) : RedactingFormatter("plotwire-json", settings)
{
    private const string Google = "logging.googleapis.com/";
    private const string ErrorType =
        "type.googleapis.com/google.devtools.clouderrorreporting.v1beta1.ReportedErrorEvent";

    private readonly string? _project = settings.Environment("GOOGLE_CLOUD_PROJECT");
    private readonly string _service = settings.Environment("K_SERVICE") ?? "plotwire";
    private readonly string? _revision = settings.Environment("K_REVISION");

    public override void Write<TState>(
        in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var entry = logEntry;
        textWriter.WriteLine(Encoding.UTF8.GetString(PlainJson.Object(json =>
        {
            json.WriteString("severity", SeverityOf(entry.LogLevel));
            json.WriteString("message", Redact(entry.Formatter(entry.State, entry.Exception)));
            json.WriteTime("time", DateTimeOffset.UtcNow);
            json.WriteIfPresent("event", entry.EventId.Name is { } name ? SnakeCase(name) : null);
            WriteFields(json, entry.State as IEnumerable<KeyValuePair<string, object?>> ?? []);
            WriteTrace(json);
            if (entry.LogLevel >= LogLevel.Error)
            {
                WriteError(json, entry.Category, entry.Exception);
            }
        }).Span));
    }

    private static string SeverityOf(LogLevel level) => level switch
    {
        <= LogLevel.Debug => "DEBUG",
        LogLevel.Information => "INFO",
        LogLevel.Warning => "WARNING",
        LogLevel.Error => "ERROR",
        _ => "CRITICAL",
    };

    private static string SnakeCase(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    /// <summary>Writes the message's arguments, and the tags of the span that it was logged in.</summary>
    private void WriteFields(Utf8JsonWriter json, IEnumerable<KeyValuePair<string, object?>> arguments)
    {
        HashSet<string> written = ["severity", "message", "time", "event", SnakeCase("{OriginalFormat}")];
        var tags = (Activity.Current?.TagObjects ?? [])
            .Where(tag => tag.Key.StartsWith(Tracing.TagPrefix, StringComparison.Ordinal))
            .Select(tag => (Name: tag.Key[Tracing.TagPrefix.Length..], tag.Value));
        var fields = arguments.Select(argument => (Name: SnakeCase(argument.Key), argument.Value)).Concat(tags);
        foreach (var (name, value) in fields.Where(field => field.Value is not null && written.Add(field.Name)))
        {
            if (value is int or long or double)
            {
                json.WriteNumber(name, Convert.ToDouble(value, null));
            }
            else
            {
                json.WriteString(name, value is Enum choice ? PlainJson.NameOf(choice) : Redact($"{value}"));
            }
        }
    }

    private void WriteTrace(Utf8JsonWriter json)
    {
        if (Activity.Current is { } span)
        {
            var trace = span.TraceId.ToHexString();
            json.WriteString($"{Google}trace", _project is null ? trace : $"projects/{_project}/traces/{trace}");
            json.WriteString($"{Google}spanId", span.SpanId.ToHexString());
            json.WriteBoolean($"{Google}trace_sampled", span.Recorded);
        }
    }

    private void WriteError(Utf8JsonWriter json, string category, Exception? exception)
    {
        json.WriteString("@type", ErrorType);
        json.WriteIfPresent("stack_trace", exception is null ? null : Redact(exception.ToString()));
        json.WriteStartObject("serviceContext");
        json.WriteString("service", _service);
        json.WriteIfPresent("version", _revision);
        json.WriteEndObject();

        // Error Reporting needs this to group an error that has no stack trace.
        json.WriteStartObject("context");
        json.WriteStartObject("reportLocation");
        json.WriteString("functionName", category);
        json.WriteEndObject();
        json.WriteEndObject();
    }
}
