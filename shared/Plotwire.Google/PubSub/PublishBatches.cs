using System.Text;

namespace Plotwire.Google.PubSub;

/// <summary>Splits messages into batches within Pub/Sub's request limits: 1,000 messages and 10 MB.</summary>
internal static class PublishBatches
{
    public const int MaxMessages = 1_000;

    /// <summary>Less than the limit, because the limit also counts the framing of each message and attribute.</summary>
    public const int MaxBytes = 9_000_000;

    /// <summary>
    /// Keeps the order. A message too large for a batch is sent alone, and Pub/Sub accepts or rejects it.
    /// </summary>
    public static IEnumerable<IReadOnlyList<TopicMessage>> Of(IEnumerable<TopicMessage> messages)
    {
        List<TopicMessage> batch = [];
        var bytes = 0L;
        foreach (var message in messages)
        {
            var size = SizeOf(message);
            if (batch.Count == MaxMessages || (batch.Count > 0 && bytes + size > MaxBytes))
            {
                yield return batch;
                (batch, bytes) = ([], 0);
            }

            batch.Add(message);
            bytes += size;
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    private static long SizeOf(TopicMessage message) => message.Data.Length
        + message.Attributes.Sum(pair => Encoding.UTF8.GetByteCount(pair.Key) + Encoding.UTF8.GetByteCount(pair.Value));
}
