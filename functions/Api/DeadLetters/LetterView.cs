using System.Text;
using System.Text.Json;
using CloudNative.CloudEvents;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Documents;
using Plotwire.Core.Events;
using Plotwire.Core.Naming;
using Plotwire.Functions.Api.Keys;

namespace Plotwire.Functions.Api.DeadLetters;

/// <summary>A letter as people see it.</summary>
internal static class LetterView
{
    private const int LongestPayload = 256 * 1024;

    public static void Write(Utf8JsonWriter json, Stored<DeadLetter> stored, Caller caller)
    {
        var letter = stored.Value;
        json.WriteString("id", stored.Id);
        json.WriteString("state", PlainJson.NameOf(letter.State));
        json.WriteString("function", letter.Function);
        json.WriteString("reason", letter.Failure.Reason);
        json.WriteString(
            "detail", caller.IsAdmin ? SecretRedaction.Redact(letter.Failure.Detail) : letter.Failure.PublicDetail);
        json.WriteString("workspace", letter.Workspace);
        json.WriteIfPresent("job_id", letter.JobId);
        json.WriteNumber("tries", letter.Tries);
        json.WriteTime("created_at", letter.CreatedAt);
        json.WriteTime("next_try_at", letter.State == DeadLetterState.Waiting ? letter.DueAt : null);
    }

    /// <summary>Writes the event, with a message's data as text, and without what may be secret.</summary>
    public static void WriteEvent(Utf8JsonWriter json, CloudEvent cloudEvent)
    {
        var message = cloudEvent.DataAs<MessagePublishedData>()?.Message;
        json.WriteStartObject("event");
        json.WriteString("id", cloudEvent.Id);
        json.WriteString("type", cloudEvent.Type);
        json.WriteString("source", cloudEvent.Source!.OriginalString);
        json.WriteTime("time", cloudEvent.Time);
        json.WriteStartObject("attributes");
        foreach (var (name, value) in message?.Attributes ?? Enumerable.Empty<KeyValuePair<string, string>>())
        {
            json.WriteString(name, SecretRedaction.Redact(value ?? ""));
        }

        json.WriteEndObject();
        json.WriteEndObject();

        var payload = message is null ? cloudEvent.Data?.ToString() ?? "" : Encoding.UTF8.GetString(message.Data);
        json.WriteString("payload", SecretRedaction.Redact(Excerpt.Of(payload, LongestPayload)));
    }
}
