using System.Text;
using Plotwire.Core.Events;

namespace Plotwire.Local.Queue;

/// <summary>
/// Stores the messages of topics that are meant for users' own subscribers, such as processed-files. Each topic has one
/// JSON Lines file, and one older, rotated file.
/// </summary>
internal sealed class TopicFiles(StateFolder state)
{
    private const long MaxFileBytes = 64L << 20;

    private readonly Lock _appending = new();

    public void Append(string topic, IEnumerable<PubsubMessage> messages)
    {
        var path = Path.Combine(state.Topics, $"{topic}.jsonl");
        try
        {
            lock (_appending)
            {
                Directory.CreateDirectory(state.Topics);
                if (new FileInfo(path) is { Exists: true, Length: > MaxFileBytes })
                {
                    File.Move(path, Path.Combine(state.Topics, $"{topic}.older.jsonl"), overwrite: true);
                }

                using var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
                foreach (var message in messages)
                {
                    file.Write([.. LineOf(message).Span, (byte)'\n']);
                }

                file.Flush(flushToDisk: true);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new BackendException($"The file of topic {topic} failed: {fault.Message}", fault);
        }
    }

    private static ReadOnlyMemory<byte> LineOf(PubsubMessage message) => PlainJson.Object(json =>
    {
        json.WriteString("message_id", message.MessageId);
        json.WriteTime("publish_time", message.PublishTime);
        json.WriteStartObject("attributes");
        foreach (var (name, value) in message.Attributes)
        {
            json.WriteString(name, value);
        }

        json.WriteEndObject();
        json.WriteString("data", Encoding.UTF8.GetString(message.Data));
    });
}
