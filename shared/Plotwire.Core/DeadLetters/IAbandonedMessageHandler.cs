using CloudNative.CloudEvents;
using Plotwire.Core.Events;

namespace Plotwire.Core.DeadLetters;

/// <summary>Lets an optional module record that a message on its topic will not be retried.</summary>
internal interface IAbandonedMessageHandler
{
    string Topic { get; }

    Task AbandonAsync(CloudEvent cloudEvent, PubsubMessage message, string explanation);
}
