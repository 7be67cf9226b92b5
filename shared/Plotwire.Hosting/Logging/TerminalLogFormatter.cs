using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Plotwire.Hosting.Logging;

/// <summary>Lines for a person: the time, the level if it matters, and the message.</summary>
internal sealed class TerminalLogFormatter(Settings settings) : RedactingFormatter("plotwire-text", settings)
{
    public override void Write<TState>(
        in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var level = logEntry.LogLevel >= LogLevel.Warning ? $"{logEntry.LogLevel}: " : "";
        var message = Excerpt.Printable(Redact(logEntry.Formatter(logEntry.State, logEntry.Exception)));
        textWriter.WriteLine(FormattableString.Invariant($"{DateTimeOffset.Now:HH:mm:ss}  {level}{message}"));
        foreach (var line in logEntry.Exception?.ToString().Split(Environment.NewLine) ?? [])
        {
            textWriter.WriteLine($"          {Excerpt.Printable(Redact(line))}");
        }
    }
}
