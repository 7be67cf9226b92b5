using Plotwire.Core.Events;

namespace Plotwire.Local.Queue;

/// <summary>Turns each message into the event that Eventarc would create for the topic's function.</summary>
internal sealed class QueuePublisher(EventQueue queue, TopicFiles files, TimeProvider clock) : ITopicPublisher
{
    private const string Project = "local";

    public Task PublishAsync(string topic, IReadOnlyList<TopicMessage> messages, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        var published = messages
            .Select(message => new PubsubMessage(Ids.Random(), message.Data.ToArray(), message.Attributes, now))
            .ToList();
        if (Topology.HasOutsideSubscribers(topic))
        {
            files.Append(topic, published);
        }

        if (Topology.SubscribedTo(topic) is not { } function)
        {
            return Task.CompletedTask;
        }

        return queue.AcceptAsync(
            function.Name, published.ConvertAll(message => CloudEvents.ForMessage(Project, topic, message)));
    }
}
